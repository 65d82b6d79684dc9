// A simulated stream in memory, without starting a process.
import { simulate } from "../../dist/host/simulator/simulate.js";
import { parseLines } from "./environment.js";

/** `settings` are those of host/simulator/scenario.ts. `truth` has every epoch unless `truthIntervalS` thins it. */
export function simulated(settings = {}) {
  const chunks = [...simulate({ truthIntervalS: 0, ...settings })];
  return {
    bytes: Buffer.concat(chunks.map((chunk) => chunk.bytes)),
    truth: chunks.flatMap((chunk) => parseLines(chunk.truth)),
  };
}

/** The bytes alone, which is quicker. */
export function simulatedBytes(settings = {}) {
  return Buffer.concat(Array.from(simulate(settings), (chunk) => chunk.bytes));
}
