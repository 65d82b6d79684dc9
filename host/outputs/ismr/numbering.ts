// How ISMR names satellites, and which three of their signals it holds.
import { SCINT_SATELLITE, SCINT_SIGNAL } from "../../../assembly/contract/weather-layout.js";
import { numberOf, SYSTEM_LETTERS, signalName, systemOf } from "../../model/names.js";

interface System {
  /** Runs of RINEX numbers, each with the SBF number of its first (mosaic-X5 reference guide, 4.1.9). */
  runs: [first: number, last: number, svid: number][];
  /** The candidates for signals 1, 2 and 3, best first. */
  signals: string[];
}

// biome-ignore format: one line for each system
const SYSTEMS: Record<string, System> = {
  G: { runs: [[1, 37, 1]], signals: ["1C", "2L 2X 2S", "5Q 5X 5I"] },
  R: { runs: [[1, 24, 38], [25, 30, 63]], signals: ["1C", "2C", ""] },
  E: { runs: [[1, 36, 71]], signals: ["1C 1X 1B", "5Q 5X 5I", "7Q 7X 7I"] },
  C: { runs: [[1, 40, 141], [41, 63, 223]], signals: ["2I 2X 1P 1X 1D", "7I 7X 5P 5X 5D 7D", "6I 6X"] },
  J: { runs: [[1, 10, 181]], signals: ["1C 1E", "2L 2X 2S", "5Q 5X 5I"] },
  S: { runs: [[20, 40, 120], [41, 58, 198]], signals: ["1C", "5I 5X 5Q", ""] },
  I: { runs: [[1, 7, 191], [8, 14, 216]], signals: ["5A", "", ""] },
};

const systemFor = (satellite: number): System | undefined => SYSTEMS[SYSTEM_LETTERS[systemOf(satellite)]];

export function sbfNumber(satellite: number): number | undefined {
  const number = numberOf(satellite);
  const run = systemFor(satellite)?.runs.find(([first, last]) => number >= first && number <= last);
  return run && run[2] + number - run[0];
}

/** Of one satellite's rows, those of signals 1, 2 and 3. */
export function ismrSignals(rows: readonly Float64Array[]): (Float64Array | undefined)[] {
  const named = (name: string): Float64Array | undefined => rows.find((row) => signalName(row[SCINT_SIGNAL]) === name);
  return (systemFor(rows[0][SCINT_SATELLITE])?.signals ?? []).map((names) => names.split(" ").map(named).find(Boolean));
}
