// Receivers' frames, built bit by bit from the manuals with none of the product's code.

export const WEEK = 2300;
export const WEEK_S = 604800;
export const LIGHT_SPEED = 299792458;

function crc(bytes, width, polynomial) {
  let register = 0;
  for (const byte of bytes) {
    register ^= byte << (width - 8);
    for (let bit = 0; bit < 8; bit++) register = (register << 1) ^ (register >> (width - 1) ? polynomial : 0);
  }
  return register;
}

/** Little-endian fields, each `[type, value]` with a type of Buffer's such as "UInt16", or ready bytes. */
export function fields(...list) {
  const sizes = { UInt8: 1, Int8: 1, UInt16: 2, UInt32: 4, Int32: 4, Float: 4, Double: 8 };
  const parts = list.map((field) => {
    if (Buffer.isBuffer(field)) return field;
    const [type, value] = field;
    const bytes = Buffer.alloc(sizes[type]);
    bytes[`write${type}${sizes[type] > 1 ? "LE" : ""}`](value);
    return bytes;
  });
  return Buffer.concat(parts);
}

export const octets = (...values) => Buffer.from(values);
export const padded = (text, length) => Buffer.from(text.padEnd(length, "\0"), "latin1");

export function ubx(type, payload) {
  const body = fields(octets(type >> 8, type), ["UInt16", payload.length], payload);
  let [a, b] = [0, 0];
  for (const byte of body) {
    a += byte;
    b += a;
  }
  return fields(octets(0xb5, 0x62), body, octets(a, b));
}

function rawxSignal({ gnss = 0, sv = 1, sig = 0, channel = 0, code = 2.2e7, phase = 1.1e8, ...rest }) {
  const { lockMs = 64500, stdev = 1, status = 7 } = rest;
  const ids = octets(gnss, sv, sig, channel + 7);
  return fields(
    ["Double", code],
    ["Double", phase],
    ["Float", -500],
    ids,
    ["UInt16", lockMs],
    octets(45, 1, stdev, 1, status, 0),
  );
}

export function rawx(seconds, signals = [{}], { week = WEEK, leapSeconds = 18, leapKnown = true } = {}) {
  const header = fields(
    ["Double", seconds],
    ["UInt16", week],
    octets(leapSeconds, signals.length, +leapKnown, 1, 0, 0),
  );
  return ubx(0x0215, Buffer.concat([header, ...signals.map(rawxSignal)]));
}

/** `body` is all that follows the length. */
function sbfBlock(id, body) {
  const length = Math.ceil((body.length + 8) / 4) * 4;
  const checked = fields(["UInt16", id], ["UInt16", length], body, Buffer.alloc(length - 8 - body.length));
  return fields(Buffer.from("$@"), ["UInt16", crc(checked, 16, 0x11021)], checked);
}

export function sbf(id, seconds, body = Buffer.alloc(0), week = WEEK) {
  return sbfBlock(id, fields(["UInt32", Math.round(seconds * 1000)], ["UInt16", week], body));
}

function type2({ type, lockS = 254, codeOffset = 2000, carrier = 500, info = 0 }) {
  const head = octets(type, lockS, 120, (codeOffset >> 16) & 7, carrier >> 16, info);
  return fields(head, ["UInt16", codeOffset & 0xffff], ["UInt16", carrier & 0xffff], ["UInt16", 0]);
}

function type1({ svid = 1, type = 0, codeMm = 22e9, doppler = 1e7, carrier = 250, lockS = 1000, ...rest }, channel) {
  const { cn0 = 140, info = 0, others = [] } = rest;
  return fields(
    octets(channel + 1, type, svid, Math.floor(codeMm / 2 ** 32)),
    ["UInt32", codeMm % 2 ** 32],
    ["Int32", doppler],
    ["UInt16", carrier & 0xffff],
    octets(carrier >> 16, cn0),
    ["UInt16", lockS],
    octets(info, others.length),
    ...others.map(type2),
  );
}

export function measEpoch(seconds, satellites = [{}], { flags = 0, week = WEEK } = {}) {
  return sbf(4027, seconds, fields(octets(satellites.length, 20, 12, flags, 0, 0), ...satellites.map(type1)), week);
}

/** For signal 0 on the first channel. */
export function measExtra(seconds, losses, { revision = 3, misc = 0 } = {}) {
  const signal = fields(octets(1, 0), Buffer.alloc(6), ["UInt16", 25], ["UInt16", 1000], octets(losses, 0, 0, misc));
  return sbf(4000 + (revision << 13), seconds, fields(octets(1, 16), ["Float", 1], signal));
}

/** Fields `[bits, value]` from the lowest bit of each byte up, as Meas3 has them. */
export function lowBitsFirst(...list) {
  const digits = list.map(([bits, value]) => BigInt.asUintN(bits, BigInt(value)).toString(2).padStart(bits, "0"));
  return Buffer.from(
    digits
      .reverse()
      .join("")
      .match(/.{8}/g)
      .map((byte) => Number.parseInt(byte, 2)),
  ).reverse();
}

/** With a reference epoch every 30 s. `systems` is a mask, and `parts` are their headers and sub-blocks. */
export function meas3(seconds, parts, { systems = 1, antenna = 0, hasRates = false } = {}) {
  return sbf(4109, seconds, fields(octets(0, 0, systems, 0, 0x70 + 8 * hasRates + antenna, 1), ...parts));
}

export function nmea(text) {
  const sum = Buffer.from(text).reduce((xor, byte) => xor ^ byte);
  return Buffer.from(`$${text}*${sum.toString(16).toUpperCase().padStart(2, "0")}\r\n`);
}

export function rtcmFrame(message) {
  const checked = fields(octets(0xd3, message.length >> 8, message.length), message);
  const sum = crc(checked, 24, 0x1864cfb);
  return fields(checked, octets(sum >> 16, sum >> 8, sum));
}

/** Each field is `[bits, value]`. */
export function rtcm(type, ...list) {
  const digits = [[12, type], ...list].map(([bits, value]) =>
    BigInt.asUintN(bits, BigInt(value)).toString(2).padStart(bits, "0"),
  );
  const bytes = digits.join("").match(/.{1,8}/g);
  return rtcmFrame(Buffer.from(bytes.map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2))));
}

/** MSM4 to MSM7 with the same signals on each satellite, at a range of 72.5 ms. `tag` is all 30 bits. */
export function msm(type, tag, options = {}) {
  const { station = 1, more = 0, satellites = [1], signals = [2, 8], lock = 15, half = 0, channel = 0 } = options;
  const [isFine, hasRates] = [type % 10 >= 6, type % 2 === 1];
  const perSatellite = (bits, value) => satellites.map(() => [bits, value]);
  const perCell = (bits, value) => signals.flatMap(() => perSatellite(bits, value));
  const mask = (bits, ids) => [bits, ids.reduce((sum, id) => sum | (1n << BigInt(bits - id)), 0n)];
  const header = [[12, station], [30, tag], [1, more], [18, 0], mask(64, satellites), mask(32, signals)];
  const body = [
    perCell(1, 1),
    perSatellite(8, 72),
    hasRates ? perSatellite(4, channel + 7) : [],
    perSatellite(10, 512),
    hasRates ? perSatellite(14, -100) : [],
    isFine ? perCell(20, 512) : perCell(15, 16),
    isFine ? perCell(24, 4096) : perCell(22, 1024),
    isFine ? perCell(10, 704) : perCell(4, lock),
    perCell(1, half),
    isFine ? perCell(10, 648) : perCell(6, 40),
    hasRates ? perCell(15, 2500) : [],
  ];
  return rtcm(type, ...header, ...body.flat());
}

/** Message 1013 for a GPS time since 2017. */
export function systemParameters(time, station = 1) {
  const utc = time - 18;
  return rtcm(1013, [12, station], [16, 44244 + Math.floor(utc / 86400)], [17, utc % 86400], [5, 0], [8, 18]);
}

/** A frame of any of the three binary protocols, with its checksum made to fit its bytes again. */
export function resealed(frame) {
  if (frame[0] === 0xb5) return ubx(frame.readUInt16BE(2), frame.subarray(6, -2));
  return frame[0] === 0xd3 ? rtcmFrame(frame.subarray(3, -3)) : sbfBlock(frame.readUInt16LE(4), frame.subarray(8));
}
