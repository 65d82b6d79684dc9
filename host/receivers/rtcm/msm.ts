// Multiple signal messages MSM4 to MSM7 (RTCM 10403.3, 3.5.12).
import { parseSignal, satelliteOf } from "../../model/names.js";
import { BEIDOU, GALILEO, GLONASS, GPS, LIGHT_SPEED, NAVIC, QZSS, SBAS } from "../../model/signals.js";
import { soundChannel } from "../../model/soundness.js";
import type { EpochAssembler } from "./epochs.js";
import type { Header } from "./header.js";
import type { Message } from "./message.js";

// biome-ignore format: a table
const SIGNAL_NAMES: Record<number, Record<number, string>> = {
  [GPS]: {
    2: "1C", 3: "1P", 4: "1W", 8: "2C", 9: "2P", 10: "2W", 15: "2S", 16: "2L", 17: "2X", 22: "5I", 23: "5Q", 24: "5X",
    30: "1S", 31: "1L", 32: "1X",
  },
  [GLONASS]: { 2: "1C", 3: "1P", 8: "2C", 9: "2P" },
  [GALILEO]: {
    2: "1C", 3: "1A", 4: "1B", 5: "1X", 6: "1Z", 8: "6C", 9: "6A", 10: "6B", 11: "6X", 12: "6Z", 14: "7I", 15: "7Q",
    16: "7X", 18: "8I", 19: "8Q", 20: "8X", 22: "5I", 23: "5Q", 24: "5X",
  },
  [BEIDOU]: {
    2: "2I", 3: "2Q", 4: "2X", 8: "6I", 9: "6Q", 10: "6X", 14: "7I", 15: "7Q", 16: "7X", 22: "5D", 23: "5P", 24: "5X",
    25: "7D", 30: "1D", 31: "1P", 32: "1X",
  },
  [QZSS]: {
    2: "1C", 9: "6S", 10: "6L", 11: "6X", 15: "2S", 16: "2L", 17: "2X", 22: "5I", 23: "5Q", 24: "5X", 30: "1S",
    31: "1L", 32: "1X",
  },
  [SBAS]: { 2: "1C", 22: "5I", 23: "5Q", 24: "5X" },
  [NAVIC]: { 22: "5A" },
};

const SATELLITE_IDS = 64;
const SIGNAL_IDS = 32;
/** By system, then by signal ID; -1 for the IDs that are not named. */
const SIGNALS = Object.values(SIGNAL_NAMES).map((names) =>
  Int16Array.from({ length: SIGNAL_IDS + 1 }, (_, id) => parseSignal(names[id] ?? "")),
);

const SATELLITE_MASK = 73;
const SIGNAL_MASK = SATELLITE_MASK + SATELLITE_IDS;
const CELL_MASK = SIGNAL_MASK + SIGNAL_IDS;
const MAX_CELLS = 64;
/** SBAS's satellite 1 is PRN 120. */
const SBAS_OFFSET = 19;

const METRES_PER_MS = LIGHT_SPEED / 1000;
const NO_RANGE = 255;

/** The least lock time of each indicator, and one more entry for the end of the last (DF402 and DF407). */
const STANDARD_LOCKS_S = Float64Array.from({ length: 17 }, (_, i) => {
  if (i === 16) return Number.POSITIVE_INFINITY;
  return i === 0 ? 0 : 2 ** (i + 4) / 1000;
});
const FINE_LOCKS_S = Float64Array.from({ length: 1025 }, (_, i) => {
  if (i > 704) return Number.POSITIVE_INFINITY;
  return (i < 64 ? i : (32 + (i & 31)) * 2 ** ((i >> 5) - 1)) / 1000;
});

// biome-ignore format: a table
const RESOLUTIONS = {
  standard: { codeBits: 15, codeMs: 2 ** -24, phaseBits: 22, phaseMs: 2 ** -29, lockBits: 4, locksS: STANDARD_LOCKS_S, cn0Bits: 6, cn0Step: 1 },
  fine: { codeBits: 20, codeMs: 2 ** -29, phaseBits: 24, phaseMs: 2 ** -31, lockBits: 10, locksS: FINE_LOCKS_S, cn0Bits: 10, cn0Step: 2 ** -4 },
};

const satelliteIds = new Uint8Array(SATELLITE_IDS);
const signalIds = new Uint8Array(SIGNAL_IDS);
const cellIds = new Uint8Array(MAX_CELLS);

/** Lists the places, from 1, of the bits that are set. Returns their count. */
function readMask(message: Message, start: number, length: number, places: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < length; i++) if (message.unsigned(start + i, 1) === 1) places[count++] = i + 1;
  return count;
}

/** Adds the message's observations to the epoch, unless its masks ask for more than it holds. */
export function readMsm(message: Message, { system, detail }: Header, epochs: EpochAssembler): void {
  if (message.bits < CELL_MASK) return;
  const satellites = readMask(message, SATELLITE_MASK, SATELLITE_IDS, satelliteIds);
  const signals = readMask(message, SIGNAL_MASK, SIGNAL_IDS, signalIds);
  const ranges = CELL_MASK + satellites * signals;
  if (satellites * signals > MAX_CELLS || ranges > message.bits) return;
  const cells = readMask(message, CELL_MASK, satellites * signals, cellIds);

  // Each field comes for all satellites, or for all cells, before the next field starts.
  const hasRates = detail % 2 === 1;
  const { codeBits, codeMs, phaseBits, phaseMs, lockBits, locksS, cn0Bits, cn0Step } =
    detail >= 6 ? RESOLUTIONS.fine : RESOLUTIONS.standard;
  const channels = ranges + 8 * satellites;
  const fractions = channels + (hasRates ? 4 * satellites : 0);
  const roughRates = fractions + 10 * satellites;
  const codes = roughRates + (hasRates ? 14 * satellites : 0);
  const phases = codes + codeBits * cells;
  const locks = phases + phaseBits * cells;
  const halfCycles = locks + lockBits * cells;
  const strengths = halfCycles + cells;
  const rates = strengths + cn0Bits * cells;
  if (rates + (hasRates ? 15 * cells : 0) > message.bits) return;

  const { observation } = epochs;
  for (let cell = 0; cell < cells; cell++) {
    const index = ((cellIds[cell] - 1) / signals) | 0;
    const satellite = satelliteOf(system, satelliteIds[index] + (system === SBAS ? SBAS_OFFSET : 0));
    const signal = SIGNALS[system][signalIds[cellIds[cell] - 1 - index * signals]];
    const wholeMs = message.unsigned(ranges + 8 * index, 8);
    if (satellite < 0 || signal < 0 || wholeMs === NO_RANGE) continue;
    if (hasRates && system === GLONASS) {
      const channel = soundChannel(message.unsigned(channels + 4 * index, 4) - 7);
      if (!Number.isNaN(channel)) epochs.channels[satellite] = channel;
    }
    const roughMs = wholeMs + message.unsigned(fractions + 10 * index, 10) / 1024;
    const lock = message.unsigned(locks + lockBits * cell, lockBits);
    observation.satellite = satellite;
    observation.signal = signal;
    observation.codeM = (roughMs + message.optional(codes + codeBits * cell, codeBits) * codeMs) * METRES_PER_MS;
    observation.phaseM = message.unsigned(halfCycles + cell, 1)
      ? Number.NaN
      : (roughMs + message.optional(phases + phaseBits * cell, phaseBits) * phaseMs) * METRES_PER_MS;
    observation.rateMps = hasRates
      ? message.optional(roughRates + 14 * index, 14) + message.optional(rates + 15 * cell, 15) * 0.0001
      : Number.NaN;
    observation.cn0 = message.unsigned(strengths + cn0Bits * cell, cn0Bits) * cn0Step;
    // Reserved indicators stand for an endless lock, which must not look like one that has fallen.
    observation.leastLockS = Math.min(locksS[lock], Number.MAX_VALUE);
    observation.mostLockS = locksS[lock + 1];
    epochs.add();
  }
}
