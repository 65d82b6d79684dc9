// The typed face of the module that reads text (assembly/files/rinex/). A position is an address in `bytes`.
import { instantiate } from "../platform/wasm.js";

/** WebAssembly returns a truth value as 0 or 1. */
type Truth = 0 | 1;

interface TextExports {
  memory: WebAssembly.Memory;

  windowBuffer(): number;
  lineEnd(start: number, limit: number): number;
  takeLinesRead(): number;

  isBlank(start: number, end: number): Truth;
  readCount(start: number, end: number): number;
  readReal(start: number, end: number): number;
  readTime(start: number, yearDigits: number, end: number): number;
  readSatellite(at: number, defaultSystem: number): number;

  setForm(isRinex2: boolean, isCompact: boolean, defaultSystem: number, hasHalfWavelengths: boolean): void;
  setTypeCount(system: number, count: number): void;
  setDivisor(system: number, type: number, divisor: number): void;
  addSignal(
    system: number,
    signal: number,
    code: number,
    phase: number,
    doppler: number,
    strength: number,
    sharing: number,
  ): void;
  addUnreadType(system: number, type: number): void;
  beginStrengths(isOtherUnit: boolean): void;
  completeRows(): void;
  unreadBuffer(): number;
  setChannel(satellite: number, channel: number): void;
  epochBuffer(): number;
  beginEpoch(count: number, hasLostPower: boolean): void;
  closeEpoch(): void;
  isInEpoch(): Truth;
  satellitesDone(): number;
  readRecord(start: number, end: number): number;
  readRecords(start: number, limit: number): number;
  skipSatellite(): void;
  isRinex2EpochLine(start: number, end: number): Truth;
  readList(start: number, end: number): Truth;
  epochLineBuffer(): number;
  applyEpochChanges(start: number, end: number, isFull: boolean): void;

  numberBuffer(): number;
  beginRecord(isWanted: boolean, firstColumn: number, yearDigits: number): void;
  recordLines(): number;
  readNumbers(start: number, end: number): void;
  continueRecord(start: number, end: number): Truth;
  continueRecords(start: number, limit: number): number;
}

export interface TextCore extends TextExports {
  /** All its memory. It allocates at start only, so the view stays valid. */
  bytes: Buffer;
}

/** Each file that is being read needs its own. */
export function createTextCore(): TextCore {
  const exports = instantiate<TextExports>("rinex");
  return { ...exports, bytes: Buffer.from(exports.memory.buffer) };
}
