// The observation file that is being read, and its open epoch.
import { MAX_TYPES } from "../../contract/text-layout";

class File {
  isRinex2: bool = false;
  isCompact: bool = false;
  /** Of a satellite whose letter is blank. */
  defaultSystem: i32 = 0;
  hasHalfWavelengths: bool = false;
}

class OpenEpoch {
  /** Its satellites, and how many of them have been read. */
  count: i32 = 0;
  done: i32 = 0;
  hasLostPower: bool = false;
  /** RINEX 2: how many satellites its first lines have named, and the type with which the next line begins. */
  listed: i32 = 0;
  nextType: i32 = 0;
  /** Compact RINEX: the line of the receiver's clock comes first. */
  awaitsClock: bool = false;
}

export const file = new File();
export const epoch = new OpenEpoch();

/** One satellite's observations in the header's order, with 0 for a missing one. */
export const values = new StaticArray<f64>(MAX_TYPES + 1);
/** The character of each loss-of-lock indicator. Its low bits are its value, also for a space. */
export const indicators = new StaticArray<u8>(MAX_TYPES + 1);
