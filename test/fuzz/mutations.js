// Ways to damage an input. Each takes a seeded `Dice`, so that a case can be made again from its number.
import { Random } from "../../dist/host/simulator/random.js";
import { nmea, resealed } from "../support/frames.js";

export class Dice extends Random {
  below(limit) {
    return Math.floor(this.next() * limit);
  }

  bytes(length) {
    return Buffer.from(Array.from({ length }, () => this.below(256)));
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  /** Half of the places fall near the front, among headers, counts and lengths. */
  place(length, front) {
    return this.below(this.pick([length, Math.min(length, front)]));
  }

  /** Changes a value once, or a few or many times. */
  repeat(value, change) {
    return Array.from({ length: this.pick([1, 1, 2, 5, 30]) }).reduce((changed) => change(changed), value);
  }
}

const EXTREMES = [0, -1, 1e-300, 0.5, 63, 255, 604800, 2e7, -2e7, 2 ** 31, 9e9, 1e15, 1e38, 1e308, -1e308];
const NUMBERS = [...EXTREMES, Number.NaN, Number.POSITIVE_INFINITY];
const WORDS = [
  "",
  " ",
  "NaN",
  "1e999",
  "-",
  "&",
  "3&",
  ">",
  '"',
  ",",
  "\0",
  "\x1b[2J",
  "é",
  "__proto__",
  "constructor",
];

/** Overwrites a few bytes at `at`. */
function overwrite(dice, bytes, at) {
  const [double, float] = [Float64Array, Float32Array].map((Type) => Buffer.from(Type.of(dice.pick(NUMBERS)).buffer));
  const run = Buffer.alloc(dice.pick([1, 1, 2, 4, 8]), dice.pick([0, 0x7f, 0x80, 0xff]));
  const flipped = Buffer.of(bytes[at] ^ (1 << dice.below(8)));
  const copy = Buffer.from(bytes);
  dice.pick([double, float, run, flipped, flipped, dice.bytes(1), dice.bytes(8)]).copy(copy, at);
  return copy;
}

/** Drops, repeats or moves a stretch of a list, or cuts the list short. */
function rearranged(dice, items) {
  const at = dice.below(items.length);
  const length = 1 + dice.below(dice.pick([1, 10, items.length / 4]));
  const from = dice.below(items.length);
  return dice.pick([
    () => [items.slice(0, at), items.slice(at + length)],
    () => [items.slice(0, at + length), items.slice(at)],
    () => [items.slice(0, at), items.slice(from, from + length), items.slice(at)],
    () => [items.slice(0, Math.max(at, from, 1))],
  ])();
}

export function mutateBytes(dice, bytes) {
  return dice.repeat(bytes, (now) =>
    dice.below(3) ? overwrite(dice, now, dice.place(now.length, 64)) : Buffer.concat(rearranged(dice, now)),
  );
}

function mutateLine(dice, line) {
  const at = dice.below(line.length);
  const put = (text) => line.slice(0, at) + text + line.slice(at + text.length);
  const numbers = [...line.matchAll(/-?\d*\.?\d+(?:[DE][-+]\d+)?/g)];
  const { 0: number = "", index = 0 } = dice.pick(numbers) ?? {};
  const renumber = (text) => line.slice(0, index) + text + line.slice(index + number.length);
  return dice.pick([
    () => put(String(dice.below(10))),
    () => put(String.fromCharCode(dice.below(256))),
    () => put(dice.pick(WORDS)),
    () => line.slice(0, at),
    () => line.slice(0, at) + dice.pick(WORDS).repeat(dice.pick([1, 3000])) + line.slice(at),
    // These keep the columns, and so get past the parser.
    () => renumber(number.replace(/\d/g, dice.pick(["0", "9", () => dice.below(10)]))),
    () => renumber(number.replace(/\d\d$/, dice.pick(["00", "05", "99"]))),
    () => renumber(String(dice.pick(EXTREMES)).padStart(number.length)),
  ])();
}

export function mutateText(dice, text) {
  const lines = dice.repeat(String(text).split("\n"), (now) => {
    const at = dice.place(now.length, 30);
    return dice.below(5) && at < now.length ? now.with(at, mutateLine(dice, now[at])) : rearranged(dice, now).flat();
  });
  return Buffer.from(lines.join("\n"), "latin1");
}

function typeOf(frame) {
  if (frame[0] === 0xd3) return frame.readUInt16BE(3) >> 4;
  return frame[0] === 0xb5 ? frame.readUInt16LE(2) : frame.readUInt16LE(4);
}

function mutateFrame(dice, frame, at) {
  const isSentence = frame[0] === 0x24 && frame[1] !== 0x40;
  if (isSentence) return nmea(mutateLine(dice, /[^$*]+/.exec(frame.toString("latin1"))?.[0] ?? "") || "X");
  if (dice.below(12) === 0) return resealed(frame.subarray(0, Math.max(at, 12)));
  // UBX and SBF align their numbers, from the payload's start.
  const aligned = at - ((at - (frame[0] === 0xb5 ? 6 : 0)) & dice.pick([0, 3, 7]));
  return resealed(overwrite(dice, frame, Math.max(aligned, 3)));
}

/** Checksums are repaired, so that the damage reaches the decoders. Rare types are hit as often as common ones. */
export function mutateFrames(dice, frames) {
  const mutated = dice.repeat(frames, (now) => {
    if (now.length === 0 || dice.below(8) === 0) return rearranged(dice, now).flat();
    const type = dice.pick([...new Set(now.map(typeOf)), typeOf(now.reduce((a, b) => (a.length > b.length ? a : b)))]);
    const places = now.flatMap((frame, index) => (typeOf(frame) === type ? index : []));
    // A fault that lasts gets past a filter that waits for confirmation.
    const chosen = new Set(places.slice(dice.below(places.length)).slice(0, dice.pick([1, 1, 1, 3, 30])));
    const at = dice.place(now[[...chosen][0]].length, 32);
    const seed = dice.below(2 ** 32);
    return now.map((frame, index) => (chosen.has(index) ? mutateFrame(new Dice(seed), frame, at) : frame));
  });
  return Buffer.concat(mutated);
}

/** Replaces or removes one member, at any depth. */
function mutateMember(dice, value) {
  const keys = typeof value === "object" && value !== null ? Object.keys(value) : [];
  if (keys.length === 0 || dice.below(30) === 0) {
    return dice.pick(dice.below(4) ? EXTREMES : [undefined, null, true, [], {}, dice.pick(WORDS)]);
  }
  const key = dice.pick(keys);
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: mutateMember(dice, value[key]) });
}

export function mutateJson(dice, value) {
  return Buffer.from(JSON.stringify(dice.repeat(value, (now) => mutateMember(dice, now)) ?? null));
}
