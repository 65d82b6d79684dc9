// The lines of an epoch after its first, in whichever form. The host reads epoch lines and decides about damage.

import { readRun } from "../../bytes/reading/lines";
import { RECORD_READ } from "../../contract/text-layout";
import { readCompactRecord } from "./compact";
import { readRinex2Record, readRinex3Record } from "./plain";
import { clearRows } from "./signals";
import { epoch, file } from "./state";

export function setForm(isRinex2: bool, isCompact: bool, defaultSystem: i32, hasHalfWavelengths: bool): void {
  file.isRinex2 = isRinex2;
  file.isCompact = isCompact;
  file.defaultSystem = defaultSystem;
  file.hasHalfWavelengths = hasHalfWavelengths;
}

/** `count` comes from three columns, so it is at most MAX_SATELLITES. */
export function beginEpoch(count: i32, hasLostPower: bool): void {
  clearRows();
  epoch.count = count;
  epoch.hasLostPower = hasLostPower;
  epoch.done = epoch.listed = epoch.nextType = 0;
  epoch.awaitsClock = file.isCompact;
}

/** Expects no more lines of this epoch, and keeps its rows. */
export function closeEpoch(): void {
  epoch.count = epoch.done;
  epoch.awaitsClock = false;
}

export function isInEpoch(): bool {
  return epoch.done < epoch.count || epoch.awaitsClock;
}

export function satellitesDone(): i32 {
  return epoch.done;
}

/** Gives one of RECORD_... A line that is not read gives the same answer again. */
export function readRecord(start: i32, end: i32): i32 {
  if (file.isCompact) return readCompactRecord(start, end);
  return file.isRinex2 ? readRinex2Record(start, end) : readRinex3Record(start, end);
}

/** Reads on to the end of the epoch or of the whole lines, or up to a line that is not sound. */
export function readRecords(start: i32, limit: i32): i32 {
  return readRun(start, limit, (at, end) => isInEpoch() && readRecord(at, end) === RECORD_READ);
}
