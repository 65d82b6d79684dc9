// Multiple signal messages MSM4 to MSM7 (RTCM 10403.3, 3.5.12).

import { GLONASS, LIGHT_SPEED, SBAS } from "../../../assembly/contract/constellations.js";
import { soundChannel } from "../../../assembly/contract/soundness.js";
import { parseSignal, SYSTEM_NAMES, satelliteOf } from "../../model/names.js";
import type { StreamContext } from "../context.js";
import type { EpochAssembler } from "./epochs.js";
import type { Header } from "./header.js";
import type { Message } from "./message.js";

const SATELLITE_IDS = 64;
const SIGNAL_IDS = 32;
const SATELLITE_MASK = 73;
const SIGNAL_MASK = SATELLITE_MASK + SATELLITE_IDS;
const CELL_MASK = SIGNAL_MASK + SIGNAL_IDS;
const MAX_CELLS = 64;
/** SBAS's satellite 1 is PRN 120. */
const SBAS_OFFSET = 19;
const METRES_PER_MS = LIGHT_SPEED / 1000;
const NO_RANGE = 255;

/** A row is a system, and gives the signal of each ID; -1 is none that is known. */
const SIGNALS = [
  "02=1C 03=1P 04=1W 08=2C 09=2P 10=2W 15=2S 16=2L 17=2X 22=5I 23=5Q 24=5X 30=1S 31=1L 32=1X",
  "02=1C 03=1P 08=2C 09=2P",
  "02=1C 03=1A 04=1B 05=1X 06=1Z 08=6C 09=6A 10=6B 11=6X 12=6Z 14=7I 15=7Q 16=7X 18=8I 19=8Q 20=8X 22=5I 23=5Q 24=5X",
  "02=2I 03=2Q 04=2X 08=6I 09=6Q 10=6X 14=7I 15=7Q 16=7X 22=5D 23=5P 24=5X 25=7D 26=7P 27=7Z 30=1D 31=1P 32=1X",
  "02=1C 09=6S 10=6L 11=6X 15=2S 16=2L 17=2X 22=5I 23=5Q 24=5X 30=1S 31=1L 32=1X",
  "02=1C 22=5I 23=5Q 24=5X",
  "22=5A",
].map((names) => {
  const signals = new Int16Array(SIGNAL_IDS + 1).fill(-1);
  for (const [id, name] of names.split(" ").map((pair) => pair.split("="))) signals[Number(id)] = parseSignal(name);
  return signals;
});

/** MSM6 and MSM7 have more bits, and finer ones. */
// biome-ignore format: a row is a pair of messages
const RESOLUTIONS = [
  { codeBits: 15, codeMs: 2 ** -24, phaseBits: 22, phaseMs: 2 ** -29, lockBits: 4, cn0Bits: 6, cn0Db: 1 },
  { codeBits: 20, codeMs: 2 ** -29, phaseBits: 24, phaseMs: 2 ** -31, lockBits: 10, cn0Bits: 10, cn0Db: 0.0625 },
];

/** The least lock time of an indicator, which is also the end of the one before (DF402, or the fine DF407). */
function lockS(indicator: number, isFine: boolean): number {
  if (indicator > (isFine ? 704 : 15)) return Number.POSITIVE_INFINITY;
  if (!isFine) return indicator === 0 ? 0 : (16 << indicator) / 1000;
  return (indicator < 64 ? indicator : (32 + (indicator & 31)) << ((indicator >> 5) - 1)) / 1000;
}

/** Lists the places, from 1, of the bits that are set. Returns their count. */
function readMask(message: Message, start: number, length: number, places: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < length; i++) if (message.unsigned(start + i, 1)) places[count++] = i + 1;
  return count;
}

export class MsmReader {
  private readonly satelliteIds = new Uint8Array(SATELLITE_IDS);
  private readonly signalIds = new Uint8Array(SIGNAL_IDS);
  private readonly cellIds = new Uint8Array(MAX_CELLS);

  constructor(
    private readonly context: StreamContext,
    private readonly epochs: EpochAssembler,
  ) {}

  /** Adds the message's observations to the epoch, unless its masks ask for more than it holds: then it returns false. */
  read(message: Message, { system, detail }: Header): boolean {
    if (message.bits < CELL_MASK) return false;
    const satellites = readMask(message, SATELLITE_MASK, SATELLITE_IDS, this.satelliteIds);
    const signals = readMask(message, SIGNAL_MASK, SIGNAL_IDS, this.signalIds);
    // Each field comes for all satellites, or for all cells, before the next. These are where they start.
    const ranges = CELL_MASK + satellites * signals;
    if (satellites * signals > MAX_CELLS || ranges > message.bits) return false;
    const cells = readMask(message, CELL_MASK, satellites * signals, this.cellIds);
    const hasRates = detail % 2 === 1;
    const isFine = detail >= 6;
    const { codeBits, codeMs, phaseBits, phaseMs, lockBits, cn0Bits, cn0Db } = RESOLUTIONS[Number(isFine)];
    const channels = ranges + 8 * satellites;
    const fractions = channels + (hasRates ? 4 * satellites : 0);
    const roughRates = fractions + 10 * satellites;
    const codes = roughRates + (hasRates ? 14 * satellites : 0);
    const phases = codes + codeBits * cells;
    const locks = phases + phaseBits * cells;
    const halfCycles = locks + lockBits * cells;
    const strengths = halfCycles + cells;
    const rates = strengths + cn0Bits * cells;
    if (rates + (hasRates ? 15 * cells : 0) > message.bits) return false;

    const { observation } = this.epochs;
    for (let cell = 0; cell < cells; cell++) {
      const place = this.cellIds[cell] - 1;
      const index = Math.floor(place / signals);
      const satellite = satelliteOf(system, this.satelliteIds[index] + (system === SBAS ? SBAS_OFFSET : 0));
      const signal = SIGNALS[system][this.signalIds[place % signals]];
      const wholeMs = message.unsigned(ranges + 8 * index, 8);
      if (satellite < 0 || signal < 0 || wholeMs === NO_RANGE) {
        const name = `${SYSTEM_NAMES[system]} MSM`;
        if (satellite < 0) this.context.drop("unknown satellite", `${name} satellite ${this.satelliteIds[index]}`);
        else if (signal < 0) this.context.drop("unknown signal", `${name} signal ${this.signalIds[place % signals]}`);
        else this.context.dropSignal("no code or phase", satellite, signal);
        continue;
      }
      if (hasRates && system === GLONASS) {
        const channel = soundChannel(message.unsigned(channels + 4 * index, 4) - 7);
        if (!Number.isNaN(channel)) this.epochs.channels[satellite] = channel;
      }
      const roughMs = wholeMs + message.unsigned(fractions + 10 * index, 10) / 1024;
      observation.codeM = (roughMs + message.optional(codes + codeBits * cell, codeBits) * codeMs) * METRES_PER_MS;
      observation.hasHalfCycle = message.unsigned(halfCycles + cell, 1) === 1;
      observation.phaseM = (roughMs + message.optional(phases + phaseBits * cell, phaseBits) * phaseMs) * METRES_PER_MS;
      observation.rateMps = hasRates
        ? message.optional(roughRates + 14 * index, 14) + message.optional(rates + 15 * cell, 15) * 0.0001
        : Number.NaN;
      observation.cn0 = message.unsigned(strengths + cn0Bits * cell, cn0Bits) * cn0Db;
      const lock = message.unsigned(locks + lockBits * cell, lockBits);
      // Reserved indicators stand for an endless lock, which must not look like one that has fallen.
      observation.leastLockS = Math.min(lockS(lock, isFine), Number.MAX_VALUE);
      observation.mostLockS = lockS(lock + 1, isFine);
      this.epochs.addObservation(satellite, signal);
    }
    return true;
  }
}
