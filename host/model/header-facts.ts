import type { Vector } from "./orbits.js";

/** What an observation file's header says that bears on the use of its values. */
export interface HeaderFacts {
  marker?: string;
  positionM?: Vector;
  /** By MARKER TYPE. */
  platform: "fixed" | "moving" | "spaceborne";
  /** Systems whose codes are free of satellite biases already. */
  corrected: readonly number[];
  /** Systems whose C/A codes were made to match their P codes, and no more. */
  aligned: readonly number[];
}
