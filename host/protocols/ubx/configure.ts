// Configures a u-blox F9 or X20 with CFG-VALSET (u-blox F9 interface description, 3.10.25 and 3.10.26).

import type { Frame } from "../framing/frame.js";
import { type Channel, type Make, type Plan, pause, Unanswered } from "../make.js";
import * as keys from "./configure-keys.js";
import { UBX_HEADER_BYTES, ubxFrame } from "./frame.js";
import { MON_VER } from "./messages.js";

const ACK_NAK = 0x0500;
const ACK_ACK = 0x0501;
const CFG_VALSET = 0x068a;
const CFG_VALGET = 0x068b;
/** CFG-VALSET has a mask of layers, and CFG-VALGET a layer's number. */
const SET_IN_RAM = 0x01;
const GET_FROM_RAM = 0;

/** An acknowledgement is due within a second, but may queue behind an epoch of data. */
const ANSWER_MS = 1500;
/** A change of signals resets the GNSS subsystem, which takes no command for this long (6.9.23). */
const SIGNAL_RESET_MS = 500;

type Refused = (what: string) => void;

function littleEndian(value: number, bytes: number): number[] {
  return Array.from({ length: bytes }, (_, index) => (value >>> (8 * index)) & 255);
}

function valset(items: readonly keys.Item[]): Uint8Array {
  const data = items.flatMap(([key, value]) => [...littleEndian(key, 4), ...littleEndian(value, keys.valueBytes(key))]);
  return ubxFrame(CFG_VALSET, [0, SET_IN_RAM, 0, 0, ...data]);
}

const on = (key: number): keys.Item => [key, 1];

/** Whether the frame accepts or refuses a message of this type; undefined if it does neither. */
function verdictOn(type: number, { protocol, type: frameType, view, start, length }: Frame): boolean | undefined {
  const isVerdict = protocol.name === "UBX" && (frameType === ACK_ACK || frameType === ACK_NAK) && length >= 10;
  return isVerdict && view.getUint16(start + UBX_HEADER_BYTES) === type ? frameType === ACK_ACK : undefined;
}

function send(channel: Channel, items: readonly keys.Item[]): Promise<boolean | undefined> {
  channel.write(valset(items));
  return channel.listen<boolean>(ANSWER_MS, (answer) => ({
    onFrame(frame) {
      const verdict = verdictOn(CFG_VALSET, frame);
      if (verdict !== undefined) answer(verdict);
    },
  }));
}

/** Whether the receiver took the items. It takes all or none. */
async function set(channel: Channel, items: readonly keys.Item[]): Promise<boolean> {
  const verdict = await send(channel, items);
  if (verdict !== undefined) return verdict;
  const second = await send(channel, items);
  if (second === undefined) throw new Unanswered("CFG-VALSET");
  // Acknowledgements carry no serial number: if this was the first, late, then the second must not count for the next.
  await pause(channel, ANSWER_MS);
  return second;
}

function switchesIn({ view, start, length }: Frame): Map<number, boolean> {
  const switches = new Map<number, boolean>();
  const end = start + length - 2;
  for (let at = start + UBX_HEADER_BYTES + 4; at + 4 < end; ) {
    const key = view.getUint32(at, true);
    switches.set(key, view.getUint8(at + 4) !== 0);
    at += 4 + keys.valueBytes(key);
  }
  return switches;
}

/** The signals that the firmware knows and whether each is on, or undefined if it does not say. */
async function readSignals(channel: Channel): Promise<Map<number, boolean> | undefined> {
  channel.write(ubxFrame(CFG_VALGET, [0, GET_FROM_RAM, 0, 0, ...littleEndian(keys.ALL_SIGNAL_KEYS, 4)]));
  const switches = await channel.listen<Map<number, boolean>>(ANSWER_MS, (answer) => ({
    onFrame(frame) {
      if (frame.protocol.name === "UBX" && frame.type === CFG_VALGET) answer(switchesIn(frame));
      else if (verdictOn(CFG_VALGET, frame) === false) answer(new Map());
    },
  }));
  return switches?.size ? switches : undefined;
}

/** Signals that are on already are left alone, so that a restart of ours does not break the receiver's tracking. */
async function enableSignals(channel: Channel, refused: Refused): Promise<void> {
  const known = await readSignals(channel);
  const bands = keys.SIGNAL_BANDS.map((band) =>
    Object.entries(band).filter(([, key]) => !known || known.get(key) === false),
  ).filter((band) => band.length > 0);
  const enable = async (signals: [string, number][]): Promise<boolean> => {
    const accepted = await set(
      channel,
      signals.map(([, key]) => on(key)),
    );
    if (accepted) await pause(channel, SIGNAL_RESET_MS);
    return accepted;
  };

  // Some models take a system's signals only together. Others know signals that their hardware lacks.
  if (bands.length > 0 && !(await enable(bands.flat()))) {
    const missing: string[] = [];
    for (const band of bands)
      if (bands.length === 1 || !(await enable(band))) missing.push(...band.map(([name]) => name));
    if (missing.length > 0) refused(`the signals ${missing.join(", ")}; this model may lack them`);
  }
  const overridden = await set(channel, [on(keys.GPS_L5_HEALTH_OVERRIDE)]);
  if (!overridden && (!known || known.has(keys.SIGNAL_GPS_L5))) {
    refused("the GPS L5 health override (key 0x10320001), so GPS L5 stays unused");
  }
}

/** A UART does not say which it is. UART2 often feeds a slow radio, so it is tried only when UART1 brought nothing. */
function portsOf({ usb, again }: Plan): keys.Port[] {
  return usb ? ["USB"] : again ? ["UART1", "UART2", "USB"] : ["UART1", "USB"];
}

async function configure(channel: Channel, plan: Plan, refused: Refused): Promise<void> {
  const ports = portsOf(plan);
  const demand = async (items: keys.Item[], what: string): Promise<void> => {
    if (!(await set(channel, items))) refused(what);
  };
  // Firmware for a module without USB refuses a message that names it.
  const enableOutput = async (keyOf: Record<keys.Port, number>, what: string): Promise<void> => {
    if (
      await set(
        channel,
        ports.map((port) => on(keyOf[port])),
      )
    )
      return;
    if (plan.usb) refused(what);
    else
      await demand(
        ports.filter((port) => port !== "USB").map((port) => on(keyOf[port])),
        what,
      );
  };

  await enableOutput(keys.OUTPROT_UBX, "UBX output; it may be locked, or older than the F9");
  if (plan.tight) await demand([[keys.UART1_OUTPROT_NMEA, 0]], "to stop NMEA on UART1");
  await enableSignals(channel, refused);
  const periodMs = Math.round(1000 / plan.rateHz);
  await demand(
    [
      [keys.RATE_MEAS, periodMs],
      [keys.RATE_NAV, 1],
      [keys.RATE_TIMEREF, keys.TIMEREF_GPS],
    ],
    `a rate of ${plan.rateHz} Hz; choose a lower --rate`,
  );
  await enableOutput(keys.MSGOUT_RXM_RAWX, "RXM-RAWX; TEC needs a model with raw measurements, such as the ZED-F9P");
  await enableOutput(keys.MSGOUT_RXM_SFRBX, "RXM-SFRBX; give the orbits with --nav");
  await enableOutput(keys.MSGOUT_NAV_PVT, "NAV-PVT");
  // The answer tells the decoder the model and the firmware.
  channel.write(ubxFrame(MON_VER));
}

async function greet(channel: Channel, timeoutMs: number): Promise<boolean> {
  // A port with UBX output off, as UART2 comes, would answer nothing.
  channel.write(valset([on(keys.OUTPROT_UBX.UART1), on(keys.OUTPROT_UBX.UART2)]));
  channel.write(valset([on(keys.OUTPROT_UBX.USB)]));
  const answered = await channel.listen<true>(timeoutMs, (answer) => ({
    // Only our own message is discounted, which a terminal left in echo mode sends back.
    onFrame: (frame) => frame.protocol.name === "UBX" && frame.type !== CFG_VALSET && answer(true),
  }));
  return answered === true;
}

export const UBLOX: Make = {
  id: "ublox",
  name: "u-blox",
  hasTextCommands: false,
  usbId: /^1546:01a[7-9a-f]$/,
  factoryBaud: 38400,
  // 40 satellites on two or three signals in RXM-RAWX, and NAV-PVT.
  bytesPerEpoch: 3000,
  bytesPerSecond: 1500,
  greet,
  configure,
};
