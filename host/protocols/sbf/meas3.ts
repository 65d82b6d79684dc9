// Meas3Ranges, and the blocks that add finer C/N0 and Doppler to it. They name their signals only by their order.

import {
  BEIDOU,
  GALILEO,
  GLONASS,
  GPS,
  LIGHT_SPEED,
  NAVIC,
  QZSS,
  SBAS,
} from "../../../assembly/contract/constellations.js";
import * as layout from "../../../assembly/contract/layout.js";
import type { Lock } from "../../../assembly/contract/lock.js";
import { HALF_CYCLE_SIGMA } from "../../../assembly/contract/screening-layout.js";
import { soundChannel, soundCode, soundDoppler } from "../../../assembly/contract/soundness.js";
import type { Epoch } from "../../model/epoch.js";
import { SYSTEM_NAMES, satelliteOf, systemOf } from "../../model/names.js";
import type { StreamContext } from "../context.js";
import type { Frame } from "../framing/frame.js";
import type { Locks } from "../locks.js";
import { MEAS_HEADER_BYTES } from "./frame.js";
import { BitReader, Meas3Error, Meas3Signal, readSignals } from "./meas3-signals.js";
import { carrierHz, SIGNAL_NUMBERS, signalOfNumber } from "./numbering.js";

const HIGH_ORBIT_M = 34e6;
/** In the block's order, each with its first satellite and SBF's numbers of its signals. */
const SYSTEMS = [
  { system: GPS, first: 1, baseRangeM: 19e6, numbers: [0, 3, 4, 1, 2, 5] },
  { system: GLONASS, first: 1, baseRangeM: 19e6, numbers: [8, 11, 9, 10, 12] },
  { system: GALILEO, first: 1, baseRangeM: 22e6, numbers: [17, 20, 21, 19, 22] },
  { system: BEIDOU, first: 1, baseRangeM: 20e6, numbers: [28, 29, 30, 13, 14, 34] },
  { system: SBAS, first: 20, baseRangeM: HIGH_ORBIT_M, numbers: [24, 25] },
  { system: QZSS, first: 1, baseRangeM: HIGH_ORBIT_M, numbers: [6, 7, 26, 27, 32, 33, 39, 38] },
  { system: NAVIC, first: 1, baseRangeM: HIGH_ORBIT_M, numbers: [15, 37] },
];
const UNKNOWN_NUMBER = SIGNAL_NUMBERS - 1;
/** An epoch whose time is a multiple of its block's interval is a reference epoch. */
const REFERENCE_INTERVALS_MS = [1, 500, 1000, 2000, 5000, 10_000, 15_000, 30_000, 60_000, 120_000];
/** The least lock time of each indicator, which is also the end of the next. */
const LOCKS_S = [Number.POSITIVE_INFINITY, 60, 30, 15, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.04, 0.02, 0.01, 0];
/** A higher version has another layout. */
const LAST_VERSION = 31;
const EXTENSION_START = 16;
/** What Meas3Doppler has for a master and for a slave without one. */
const NO_RATES_MM_PER_S = [-0xfffffff, -0xfffff];

/** What stands before a system's sub-blocks. */
interface SystemHeader {
  indices: number[];
  channels: number[];
  shortIndex: number;
  /** A bit for each of the first BeiDou satellites that is in a high orbit. */
  highOrbits: number;
  numbers: number[];
}

interface Satellite {
  satellite: number;
  channel: number;
  signals: Meas3Signal[];
}

function readSystemHeader(bits: BitReader, system: number, allNumbers: number[]): SystemHeader {
  const [maskBytes, shortIndex, hasExclusions] = [bits.take(3), bits.take(4), bits.take(1)];
  const indices: number[] = [];
  for (let index = 0; index < 8 * (maskBytes === 7 ? 8 : maskBytes); index++) if (bits.take(1)) indices.push(index);
  const channels = indices.map(() => (system === GLONASS ? bits.take(4) - 8 : Number.NaN));
  if (system === GLONASS && indices.length % 2 === 1) bits.take(4);
  const highOrbits = system === BEIDOU ? bits.take(16) : 0;
  const excluded = hasExclusions ? bits.take(8) : 0;
  return { indices, channels, shortIndex, highOrbits, numbers: allNumbers.filter((_, i) => !((excluded >> i) & 1)) };
}

/** A sign, a prefix that gives the length of one to four bytes, and the magnitude. */
function readRateMmPerS(bits: BitReader): number {
  const sign = bits.take(1) ? -1 : 1;
  return sign * bits.take(!bits.take(1) ? 6 : !bits.take(1) ? 13 : !bits.take(1) ? 20 : 28);
}

export class Meas3Reader {
  private satellites: Satellite[] = [];
  private commonFlags = 0;
  private reference = { timeMs: Number.NaN, headers: [] as SystemHeader[], signals: new Map<number, Meas3Signal[]>() };

  constructor(
    private readonly context: StreamContext,
    private readonly locks: Locks,
  ) {}

  /** Reads a block of the main antenna. Returns why it could not, if so. */
  readRanges({ bytes, view, start, length }: Frame, time: number): "version" | "reference" | "damage" | undefined {
    this.satellites = [];
    this.commonFlags = bytes[start + 14];
    const misc = bytes[start + 18];
    if (bytes[start + 19] > LAST_VERSION) return "version";
    const elapsedMs = view.getUint32(start + 8, true) % (REFERENCE_INTERVALS_MS[misc >> 4] ?? 1);
    const timeMs = Math.round(time * 1000) - elapsedMs;
    if (elapsedMs === 0) this.reference = { timeMs: Number.NaN, headers: [], signals: new Map() };
    else if (timeMs !== this.reference.timeMs) return "reference";

    const bits = new BitReader(bytes, start + MEAS_HEADER_BYTES, start + length);
    const headers: SystemHeader[] = [];
    try {
      for (let place = 0; place < SYSTEMS.length; place++) {
        if ((bytes[start + 16] >> place) & 1)
          headers[place] = this.readSystem(bits, place, elapsedMs, (misc & 8) !== 0);
      }
    } catch (error) {
      if (error instanceof Meas3Error) return "damage";
      throw error;
    }
    if (elapsedMs > 0) return undefined;
    const signals = new Map(this.satellites.map(({ satellite, signals }) => [satellite, signals]));
    this.reference = { timeMs, headers, signals };
    return undefined;
  }

  /** Four bits for each signal. */
  readCn0(frame: Frame): void {
    this.readExtension(frame, (bits, { signals }) => {
      for (const signal of signals) signal.fineCn0 = bits.take(4) / 16 - 0.5;
    });
  }

  /** A master's range rate is counted from the reference epoch's, and a slave's from its master's. */
  readDoppler(frame: Frame): void {
    this.readExtension(frame, (bits, { satellite, signals }) => {
      let baseMmPerS = this.reference.signals.get(satellite)?.[0].rateMmPerS ?? 0;
      signals.forEach((signal, place) => {
        const field = readRateMmPerS(bits);
        const rateMmPerS = field === NO_RATES_MM_PER_S[Math.min(place, 1)] ? Number.NaN : baseMmPerS + field;
        if (place === 0) baseMmPerS = rateMmPerS;
        signal.dopplerHz = (-rateMmPerS * 0.001) / signal.wavelengthM;
      });
    });
  }

  /** Adds what was read to an epoch that has been begun. */
  fill(epoch: Epoch): void {
    for (const { satellite, channel, signals } of this.satellites) {
      for (const read of signals) {
        const signal = signalOfNumber(read.number, this.commonFlags);
        if (signal < 0)
          this.context.drop("unknown signal", `${SYSTEM_NAMES[systemOf(satellite)]} Meas3 signal ${read.index}`);
        else if (Number.isNaN(soundCode(read.codeM))) this.context.dropSignal("no code or phase", satellite, signal);
        else this.add(epoch, this.locks.of(satellite, signal), channel, read);
      }
    }
  }

  private add(epoch: Epoch, lock: Lock, channel: number, read: Meas3Signal): void {
    const { lockIndicator } = read;
    const isResolved = lockIndicator > 0;
    const phase = isResolved ? read.phaseCycles : Number.NaN;
    const row = epoch.add(lock.satellite, lock.signal, read.codeM, phase);
    if (row < 0) {
      this.context.dropSignal("full epoch", lock.satellite, lock.signal);
      return;
    }
    const leastS = isResolved ? LOCKS_S[lockIndicator] : 0;
    const mostS = isResolved ? LOCKS_S[read.isDelta ? 0 : lockIndicator - 1] : 0;
    const { values } = epoch;
    values[row + layout.MEAS_LOST_LOCK] = lock.update(epoch.time, leastS, mostS, 0, !Number.isNaN(phase));
    values[row + layout.MEAS_CHANNEL] = channel;
    values[row + layout.MEAS_DOPPLER_HZ] = soundDoppler(read.dopplerHz);
    values[row + layout.MEAS_CN0] = read.cn0 + read.fineCn0;
    if (!isResolved && !Number.isNaN(read.phaseCycles)) values[row + layout.MEAS_PHASE_SIGMA_CYCLES] = HALF_CYCLE_SIGMA;
  }

  private readSystem(bits: BitReader, place: number, elapsedMs: number, hasRates: boolean): SystemHeader {
    const { system, first, baseRangeM, numbers } = SYSTEMS[place];
    // A zero stands for the reference epoch's header.
    const isRepeated = bits.nextByte === 0 && bits.take(8) === 0;
    const header = isRepeated ? this.reference.headers[place] : readSystemHeader(bits, system, numbers);
    if (!header) throw new Meas3Error();
    header.indices.forEach((index, order) => {
      const satellite = satelliteOf(system, first + index);
      if (satellite < 0) throw new Meas3Error();
      const channel = soundChannel(header.channels[order]);
      const signals = readSignals(bits, {
        create: (signalIndex) => {
          const number = header.numbers[signalIndex] ?? UNKNOWN_NUMBER;
          return new Meas3Signal(signalIndex, number, LIGHT_SPEED / carrierHz(number, channel));
        },
        shortIndex: header.shortIndex,
        baseRangeM: order < 16 && (header.highOrbits >> order) & 1 ? HIGH_ORBIT_M : baseRangeM,
        hasRates,
        reference: this.reference.signals.get(satellite) ?? [],
        elapsedMs,
      });
      this.satellites.push({ satellite, channel, signals });
    });
    return header;
  }

  /** A block that is too short leaves the last signals as they were. */
  private readExtension({ bytes, start, length }: Frame, read: (bits: BitReader, satellite: Satellite) => void): void {
    const bits = new BitReader(bytes, start + EXTENSION_START, start + length);
    try {
      for (const satellite of this.satellites) read(bits, satellite);
    } catch (error) {
      if (!(error instanceof Meas3Error)) throw error;
    }
  }
}
