import { SYSTEM_LETTERS, satelliteOf } from "../model/names.js";
import { readCount, SPACE } from "./fields.js";

/** A well-formed name of a satellite that we have no place for, such as a low orbiter's. */
export const UNKNOWN_SATELLITE = -1;
export const NOT_A_SATELLITE = -2;

const FIRST_LETTER = 0x41;
const SYSTEM_OF_LETTER = Int8Array.from({ length: 26 }, (_, index) =>
  SYSTEM_LETTERS.indexOf(String.fromCharCode(FIRST_LETTER + index)),
);

/** Three columns such as `G07`, `E 2` or ` 12`. A blank letter stands for `defaultSystem`. */
export function readSatellite(bytes: Buffer, at: number, defaultSystem: number): number {
  const number = readCount(bytes, at + 1, at + 3);
  if (number < 0) return NOT_A_SATELLITE;
  if (bytes[at] === SPACE) return satelliteOf(defaultSystem, number);
  const letter = bytes[at] - FIRST_LETTER;
  return letter >= 0 && letter < 26 ? satelliteOf(SYSTEM_OF_LETTER[letter], number) : NOT_A_SATELLITE;
}
