// Reads and sets a u-blox's configuration in RAM (F9 interface description, 3.10.25 and 3.10.26).
import type { Frame } from "../framing/frame.js";
import { type Channel, pause, Unanswered } from "../make.js";
import { type Item, valueBytes } from "./configure-keys.js";
import { UBX_HEADER_BYTES, ubxFrame } from "./frame.js";

const ACK_NAK = 0x0500;
const ACK_ACK = 0x0501;
export const CFG_VALSET = 0x068a;
const CFG_VALGET = 0x068b;
/** CFG-VALSET has a mask of layers, and CFG-VALGET a layer's number. */
const SET_IN_RAM = 0x01;
const GET_FROM_RAM = 0;

/** An acknowledgement is due within a second, but may queue behind an epoch of data. */
const ANSWER_MS = 1500;

function littleEndian(value: number, bytes: number): number[] {
  return Array.from({ length: bytes }, (_, index) => (value >>> (8 * index)) & 255);
}

export function valset(items: readonly Item[]): Uint8Array {
  const data = items.flatMap(([key, value]) => [...littleEndian(key, 4), ...littleEndian(value, valueBytes(key))]);
  return ubxFrame(CFG_VALSET, [0, SET_IN_RAM, 0, 0, ...data]);
}

export const on = (key: number): Item => [key, 1];

/** Whether the frame accepts or refuses a message of this type; undefined if it does neither. */
function verdictOn(type: number, { protocol, type: frameType, view, start, length }: Frame): boolean | undefined {
  const isVerdict = protocol.name === "UBX" && (frameType === ACK_ACK || frameType === ACK_NAK) && length >= 10;
  return isVerdict && view.getUint16(start + UBX_HEADER_BYTES) === type ? frameType === ACK_ACK : undefined;
}

function send(channel: Channel, items: readonly Item[]): Promise<boolean | undefined> {
  channel.write(valset(items));
  return channel.listen<boolean>(ANSWER_MS, (answer) => ({
    onFrame(frame) {
      const verdict = verdictOn(CFG_VALSET, frame);
      if (verdict !== undefined) answer(verdict);
    },
  }));
}

/** Whether the receiver took the items. It takes all or none. */
export async function set(channel: Channel, items: readonly Item[]): Promise<boolean> {
  const verdict = await send(channel, items);
  if (verdict !== undefined) return verdict;
  const second = await send(channel, items);
  if (second === undefined) throw new Unanswered("CFG-VALSET");
  // Acknowledgements carry no serial number: if this was the first, late, then the second must not count for the next.
  await pause(channel, ANSWER_MS);
  return second;
}

function itemsIn({ bytes, view, start, length }: Frame): Map<number, number> {
  const items = new Map<number, number>();
  const end = start + length - 2;
  for (let at = start + UBX_HEADER_BYTES + 4; at + 4 < end; ) {
    const key = view.getUint32(at, true);
    const value = bytes.subarray(at + 4, at + 4 + valueBytes(key));
    items.set(
      key,
      value.reduceRight((sum, byte) => 256 * sum + byte, 0),
    );
    at += 4 + value.length;
  }
  return items;
}

/** The values of a key or a wild card: none if the receiver refuses, and undefined if it does not answer. */
export function get(channel: Channel, key: number): Promise<Map<number, number> | undefined> {
  channel.write(ubxFrame(CFG_VALGET, [0, GET_FROM_RAM, 0, 0, ...littleEndian(key, 4)]));
  return channel.listen<Map<number, number>>(ANSWER_MS, (answer) => ({
    onFrame(frame) {
      if (frame.protocol.name === "UBX" && frame.type === CFG_VALGET) answer(itemsIn(frame));
      else if (verdictOn(CFG_VALGET, frame) === false) answer(new Map());
    },
  }));
}
