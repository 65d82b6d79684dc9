// Multiple signal messages MSM4 to MSM7 (RTCM 10403.3, 3.5.12).

import { GLONASS, LIGHT_SPEED } from "../../contract/constellations";
import { MAX_RTCM_MESSAGE_BYTES } from "../../contract/frame-layout";
import { soundChannel } from "../../contract/soundness";
import { reserve } from "../memory";
import { MSM_SIGNAL_IDS, msmSatellite, msmSignal } from "../numbering";
import { addRtcmObservation, channels } from "./rtcm";

const SATELLITE_IDS = 64;
const SATELLITE_MASK = 73;
const SIGNAL_MASK = SATELLITE_MASK + SATELLITE_IDS;
const CELL_MASK = SIGNAL_MASK + MSM_SIGNAL_IDS;
const MAX_CELLS = 64;

const METRES_PER_MS = LIGHT_SPEED / 1000;
const NO_RANGE = 255;

/** A message may have waited for its date, so the host copies it here. A field's load takes four bytes. */
const message = reserve(MAX_RTCM_MESSAGE_BYTES + 4);
const satelliteIds = new StaticArray<u8>(SATELLITE_IDS);
const signalIds = new StaticArray<u8>(MSM_SIGNAL_IDS);
const cellIds = new StaticArray<u8>(MAX_CELLS);

export function msmBuffer(): usize {
  return message;
}

/** At least 25 bits from `start` on, at the top. */
function bitsFrom(start: i32): i32 {
  return bswap(load<i32>(message + (start >> 3))) << (start & 7);
}

function unsigned(start: i32, length: i32): i32 {
  return bitsFrom(start) >>> (32 - length);
}

/** A signed number. The most negative means that there is none, and is NaN. */
function optional(start: i32, length: i32): f64 {
  const value = bitsFrom(start) >> (32 - length);
  return value === -1 << (length - 1) ? NaN : f64(value);
}

/** Lists the places, from 1, of the bits that are set. Returns their count. */
function readMask(start: i32, length: i32, places: StaticArray<u8>): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) if (bitsFrom(start + i) < 0) places[count++] = u8(i + 1);
  return count;
}

/** The least lock time of an indicator, which is also the end of the one before (DF402, or the fine DF407). */
function lockS(indicator: i32, isFine: bool): f64 {
  if (indicator > (isFine ? 704 : 15)) return Infinity;
  if (!isFine) return indicator === 0 ? 0 : f64(16 << indicator) / 1000;
  return f64(indicator < 64 ? indicator : (32 + (indicator & 31)) << ((indicator >> 5) - 1)) / 1000;
}

/** Where each field starts. It comes for all satellites, or for all cells, before the next field. */
class Fields {
  hasRates: bool = false;
  /** MSM6 and MSM7 have more bits, and finer ones. */
  isFine: bool = false;
  codeBits: i32 = 0;
  phaseBits: i32 = 0;
  lockBits: i32 = 0;
  cn0Bits: i32 = 0;
  ranges: i32 = 0;
  channels: i32 = 0;
  fractions: i32 = 0;
  roughRates: i32 = 0;
  codes: i32 = 0;
  phases: i32 = 0;
  locks: i32 = 0;
  halfCycles: i32 = 0;
  strengths: i32 = 0;
  rates: i32 = 0;

  /** Returns where the last field ends. */
  lay(level: i32, start: i32, satellites: i32, cells: i32): i32 {
    this.hasRates = level % 2 === 1;
    this.isFine = level >= 6;
    this.codeBits = this.isFine ? 20 : 15;
    this.phaseBits = this.isFine ? 24 : 22;
    this.lockBits = this.isFine ? 10 : 4;
    this.cn0Bits = this.isFine ? 10 : 6;
    this.ranges = start;
    this.channels = start + 8 * satellites;
    this.fractions = this.channels + (this.hasRates ? 4 * satellites : 0);
    this.roughRates = this.fractions + 10 * satellites;
    this.codes = this.roughRates + (this.hasRates ? 14 * satellites : 0);
    this.phases = this.codes + this.codeBits * cells;
    this.locks = this.phases + this.phaseBits * cells;
    this.halfCycles = this.locks + this.lockBits * cells;
    this.strengths = this.halfCycles + cells;
    this.rates = this.strengths + this.cn0Bits * cells;
    return this.rates + (this.hasRates ? 15 * cells : 0);
  }
}

const at = new Fields();

/** `index` counts the message's satellites. */
function readCell(system: i32, index: i32, cell: i32, signal: i32): void {
  const satellite = msmSatellite(system, satelliteIds[index]);
  const wholeMs = unsigned(at.ranges + 8 * index, 8);
  if (satellite < 0 || signal < 0 || wholeMs === NO_RANGE) return;
  if (at.hasRates && system === GLONASS) {
    const channel = soundChannel(unsigned(at.channels + 4 * index, 4) - 7);
    if (!isNaN(channel)) channels[satellite] = channel;
  }
  const isFine = at.isFine;
  const roughMs = f64(wholeMs) + f64(unsigned(at.fractions + 10 * index, 10)) / 1024;
  const codeMs = optional(at.codes + at.codeBits * cell, at.codeBits) / f64(u32(1) << (isFine ? 29 : 24));
  const phaseMs = optional(at.phases + at.phaseBits * cell, at.phaseBits) / f64(u32(1) << (isFine ? 31 : 29));
  const lock = unsigned(at.locks + at.lockBits * cell, at.lockBits);
  addRtcmObservation(
    satellite,
    signal,
    (roughMs + codeMs) * METRES_PER_MS,
    unsigned(at.halfCycles + cell, 1) ? NaN : (roughMs + phaseMs) * METRES_PER_MS,
    at.hasRates ? optional(at.roughRates + 14 * index, 14) + optional(at.rates + 15 * cell, 15) * 0.0001 : NaN,
    f64(unsigned(at.strengths + at.cn0Bits * cell, at.cn0Bits)) * (isFine ? 0.0625 : 1),
    // Reserved indicators stand for an endless lock, which must not look like one that has fallen.
    min(lockS(lock, isFine), f64.MAX_VALUE),
    lockS(lock + 1, isFine),
  );
}

/** Adds the observations of the message in the buffer to the epoch, unless its masks ask for more than it holds. */
export function readMsm(bits: i32, system: i32, level: i32): void {
  if (bits < CELL_MASK || bits > 8 * MAX_RTCM_MESSAGE_BYTES) return;
  const satellites = readMask(SATELLITE_MASK, SATELLITE_IDS, satelliteIds);
  const signals = readMask(SIGNAL_MASK, MSM_SIGNAL_IDS, signalIds);
  if (satellites * signals > MAX_CELLS) return;
  const cells = readMask(CELL_MASK, satellites * signals, cellIds);
  if (at.lay(level, CELL_MASK + satellites * signals, satellites, cells) > bits) return;
  for (let cell = 0; cell < cells; cell++) {
    const place = i32(cellIds[cell]) - 1;
    readCell(system, place / signals, cell, msmSignal(system, signalIds[place % signals]));
  }
}
