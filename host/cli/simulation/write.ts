// Sends one simulated station's bytes and truth to where they are wanted.
import { once } from "node:events";
import { appendFileSync, closeSync, openSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, InputError } from "../../model/errors.js";
import type { Scenario } from "../../simulator/scenario.js";
import { simulate } from "../../simulator/simulate.js";
import { describeFileError } from "../../storage/errors.js";

export interface Destinations {
  /** Standard output if absent. */
  output?: string;
  truth?: string;
  /** Times real time. */
  speed?: number;
}

export function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (codeOf(error) === "EPIPE") throw error;
    throw new InputError(`cannot write ${path}: ${describeFileError(error)}.`);
  }
}

function fileAt(path: string) {
  const descriptor = writing(path, () => openSync(path, "w"));
  return {
    write: (data: Uint8Array | string) => writing(path, () => appendFileSync(descriptor, data)),
    close: () => closeSync(descriptor),
  };
}

export async function writeStation(scenario: Scenario, { output, truth, speed }: Destinations): Promise<void> {
  const truthFile = truth === undefined ? undefined : fileAt(truth);
  const outputFile = output === undefined ? undefined : fileAt(output);
  const beganMs = performance.now();
  for (const chunk of simulate(scenario, { eachEpoch: speed !== undefined })) {
    const waitMs = speed === undefined ? 0 : beganMs + (chunk.elapsedS * 1000) / speed - performance.now();
    if (waitMs > 0) await sleep(waitMs);
    // The truth goes first, so that it covers every byte even when the reader leaves early.
    truthFile?.write(chunk.truth);
    if (outputFile) outputFile.write(chunk.bytes);
    else if (!process.stdout.write(chunk.bytes)) await once(process.stdout, "drain");
  }
  truthFile?.close();
  outputFile?.close();
}
