import fc from "fast-check";
import t from "tap";
import { ubxFrame } from "../../dist/host/protocols/ubx/frame.js";
import {
  measEpoch,
  msm,
  nmea,
  octets,
  rawx,
  rtcmFrame,
  sbf,
  systemParameters,
  ubx,
  WEEK,
  WEEK_S,
} from "../support/frames.js";
import { framesOf, Reception, receive } from "../support/reception.js";

const START = WEEK * WEEK_S;
const GGA = nmea("GNGGA,120000.00,5200.0000,N,00424.0000,E,1,12,0.8,30.0,M,45.0,M,,");
const countOf = ({ decoder }, name) => decoder.statistics.frames.find(({ type }) => type === name)?.count ?? 0;

function withLength(frame, at, length) {
  const damaged = Buffer.from(frame);
  damaged.writeUInt16LE(length, at);
  return damaged;
}

t.test("four protocols and plain text share a port", async (t) => {
  const text = Buffer.from("$R: setSBFOutput, Stream1\r\nCOM1>");
  const frames = [rawx(1), GGA, sbf(5914, 1), systemParameters(START)];
  const { decoder, notices } = receive([frames[0], text, ...frames.slice(1)]);
  t.same(decoder.statistics.frames, [
    { protocol: "UBX", type: "RXM-RAWX", count: 1 },
    { protocol: "SBF", type: "ReceiverTime", count: 1 },
    { protocol: "RTCM", type: "1013", count: 1 },
    { protocol: "NMEA", type: "GGA", count: 1 },
  ]);
  t.has(decoder.statistics, { skippedBytes: 0, textBytes: text.length + 2, badChecksums: 0 });
  t.same(notices, []);
  t.same(
    framesOf(Buffer.concat(frames)).map(({ role }) => role),
    ["measurement", "other", "other", "orbit"],
  );
});

t.test("the fast checksums equal the bytewise ones at every length", async () => {
  const agree = (bytes) => {
    const payload = Buffer.from(bytes);
    const frames = [ubx(0x0a31, payload), sbf(4999, 0, payload), rtcmFrame(payload)];
    return framesOf(Buffer.concat(frames)).length === 3 && frames[0].equals(ubxFrame(0x0a31, payload));
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 1023, size: "max" }), agree), { seed: 1, numRuns: 60 });
  fc.assert(
    fc.property(fc.nat(1023), (length) => agree(Buffer.alloc(length, 255))),
    { seed: 1, numRuns: 20 },
  );
});

t.test("sync bytes, and whole frames, inside a payload are only payload", async (t) => {
  const inner = Buffer.concat([rawx(9), measEpoch(9), GGA]);
  const reception = receive([ubx(0x0a31, inner), sbf(5919, 0, msm(1077, 0)), rawx(1)]);
  t.same(reception.times, [START + 1]);
  t.equal(reception.decoder.statistics.frames.length, 3);
});

t.test("a damaged length neither swallows the frames behind it nor holds them up", async (t) => {
  const cases = {
    "an unread UBX message": [withLength(ubx(0x0135, Buffer.alloc(40)), 4, 8000), rawx],
    "RXM-RAWX": [withLength(rawx(0), 4, 16 + 32 * 200), rawx],
    "a UBX length past the limit": [withLength(rawx(0), 4, 65535), rawx],
    "an unread SBF block": [withLength(sbf(4013, 0, Buffer.alloc(40)), 6, 16000), measEpoch],
    MeasEpoch: [withLength(measEpoch(0), 6, 16000), measEpoch],
  };
  for (const [name, [damaged, epoch]] of Object.entries(cases)) {
    const live = new Reception().push(damaged, epoch(1), epoch(2));
    t.same(live.times, [START + 1, START + 2], name);
    t.equal(live.decoder.statistics.skippedBytes, damaged.length);
  }
  const overlong = Buffer.concat([octets(0xd3, 0x03, 0xff), msm(1077, 0).subarray(3)]);
  const epochs = Array.from({ length: 30 }, (_, second) => msm(1077, 1000 * (second + 1)));
  t.equal(new Reception({ near: START }).push(overlong, ...epochs).epochs.length, 30, "RTCM");
  t.equal(receive([overlong, epochs[0]], { near: START }).epochs.length, 1, "also where the input ends first");
});

t.test("damage is reported with its place, and thinned when there is much", async (t) => {
  const good = rawx(1);
  const bad = Buffer.from(rawx(2)).fill(0x55, 30, 31);
  const few = receive([good, bad, rawx(3), rawx(4).subarray(0, 30)]);
  t.same(few.notices, [
    `damage: skipped ${bad.length} bytes at byte ${good.length}: a frame with a bad checksum`,
    `damage: skipped 30 bytes at byte ${3 * good.length}: the input ends inside a frame`,
  ]);
  t.same(receive([good.subarray(9), rawx(2)]).notices, [], "starting inside a frame is no damage");
  const files = new Reception().push(good);
  files.decoder.nextFile();
  t.match(files.push(bad, rawx(3)).notices, [/at byte 0:/], "counted in each file");
  const many = receive(Array.from({ length: 500 }, (_, second) => Buffer.concat([rawx(second), bad])));
  t.equal(many.epochs.length, 500);
  t.equal(many.notices.length, 6);
  t.match(many.notices.at(-1), /in 500 damaged stretches in all/);
});

t.test("the chunks change nothing, whatever the damage", async (t) => {
  const nested = ubx(0x0a31, Buffer.concat([Buffer.alloc(1200), rawx(7)]));
  const overlong = withLength(sbf(4013, 0), 6, 2000);
  const whole = [rawx(1), rawx(2), measEpoch(3), measEpoch(4), GGA, msm(1077, 5000), nested, overlong, octets(0x24)];
  const piece = fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom(...whole) },
    fc.tuple(fc.constantFrom(...whole), fc.nat(40)).map(([frame, length]) => frame.subarray(0, length)),
    fc.uint8Array({ maxLength: 9 }),
  );
  const property = fc.property(
    fc.array(piece, { maxLength: 30, size: "max" }),
    fc.integer({ min: 1, max: 90 }),
    (pieces, size) => {
      const bytes = Buffer.concat(pieces);
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
        bytes.subarray(i * size, (i + 1) * size),
      );
      const [once, piecewise] = [[bytes], chunks].map((input) => receive(input));
      return (
        JSON.stringify([once, once.decoder.statistics]) === JSON.stringify([piecewise, piecewise.decoder.statistics])
      );
    },
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 150 }));
  const long = Buffer.concat(Array.from({ length: 4000 }, (_, second) => rawx(second)));
  t.equal(countOf(receive([long]), "RXM-RAWX"), 4000, "a chunk larger than the buffer");
});

t.test("an epoch that comes in two protocols is given once", async (t) => {
  const both = (second) => [msm(1077, second * 1000), rawx(second + 0.0002, [{ sv: 9 }])];
  const { epochs } = receive([1, 2, 3].flatMap(both), { near: START });
  t.same(
    epochs.map(({ names }) => names[0]),
    ["G01 1C", "G09 1C", "G09 1C"],
    "from UBX as soon as that is seen",
  );
  t.equal(receive([measEpoch(1), msm(1077, 1000), measEpoch(2), msm(1077, 2000)]).epochs.length, 2, "SBF and RTCM");
  t.equal(receive([rawx(1), rawx(1)]).epochs.length, 1, "or twice in one");
  t.same(
    receive([rawx(1), msm(1077, 100_000), msm(1077, 101_000)]).times,
    [START + 1, START + 100, START + 101],
    "RTCM takes over",
  );
});

t.test("GGA gives a position", async (t) => {
  const positionOf = (text) => receive([nmea(text)]).positions[0]?.positionM.map(Math.round);
  t.same(positionOf("GPGGA,0,0000.00,N,09000.00,W,1,9,1,10,M,-7,M,,"), [0, -6378140, 0], "above the ellipsoid");
  t.same(positionOf("GNGGA,0,9000.00,S,00000.00,E,4,9,1,0,M,,M,,"), [0, 0, -6356752]);
  t.equal(positionOf("GNGGA,0,5200.00,N,00424.00,E,0,0,99,0,M,0,M,,"), undefined, "not without a fix");
  t.equal(positionOf("GNGGA,0,9900.00,N,00424.00,E,1,9,1,0,M,0,M,,"), undefined);
  t.equal(positionOf("GNGGA,0,,,,,1,9,1,,M,,M,,"), undefined);
  t.same(receive([Buffer.from(GGA.toString().replace("5200", "5300"))]).positions, [], "nor with a bad checksum");
});

t.test("a stream without epochs is explained", async (t) => {
  const cases = [
    [[], /no bytes came/],
    [[Buffer.alloc(99, 0x80)], /99 bytes hold no sound .* baud rate/],
    [[Buffer.from("name,x,y,z\n")], /plain text/],
    [[GGA], /NMEA.*enable UBX-RXM-RAWX/],
    [[ubx(0x0107, Buffer.alloc(92))], /no measurements \(RXM-RAWX\); enable/],
    [[ubx(0x0213, Buffer.alloc(48))], /navigation data but no measurements/],
    [[rawx(1, []), rawx(2, [])], /no measurements.*tracked no satellite.*antenna/],
    [[rawx(1, [{}], { week: 0 })], /no fix and did not know the date/],
    [[sbf(4007, 1)], /no measurements \(MeasEpoch blocks\).*setSBFOutput/],
    [[sbf(4109, 1, Buffer.alloc(40))], /Meas3Ranges message is empty/],
    [[sbf(4109, 1, octets(0, 0, 1, 0, 0x70, 1, 0, 0))], /reference epoch is missing/],
    [[sbf(4109, 0, octets(0, 0, 1, 0, 0x70, 32, 0, 0))], /later version.*log MeasEpoch/],
    [[sbf(4109, 0, octets(0x80, 0, 1, 0, 0x70, 1, 0, 0))], /scrambles/],
    [[measEpoch(1, [{}], { flags: 0x80 })], /scrambles/],
    [[systemParameters(START)], /send MSM4/],
    [[msm(1077, 0)], /no date.*--date/],
  ];
  for (const [frames, cause] of cases) t.match(receive(frames).decoder.explainNoEpochs(), cause);
  t.equal(receive([rawx(1)]).decoder.explainNoEpochs(), undefined);
});
