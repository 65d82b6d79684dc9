// Makes a station forget its calibration, whether it runs or not.

import { statSync } from "node:fs";
import { join } from "node:path";
import { codeOf, InputError, messageOf, UsageError } from "../model/errors.js";
import { Pipeline } from "../pipeline/pipeline.js";
import { askStation } from "./ask.js";
import { StateFolder } from "./folder.js";
import { PipelineMemory } from "./memory.js";
import { askOwner } from "./socket.js";

const TIMEOUT_MS = 10_000;
const PERMISSION_ADVICE = "run reset as the station's user, or with sudo";

function hasState(folder: string): boolean {
  try {
    return ["state.json", "state.previous.json"].some((name) =>
      statSync(join(folder, name), { throwIfNoEntry: false }),
    );
  } catch (error) {
    if (codeOf(error) === "EACCES") throw new InputError(`no permission to open ${folder}; ${PERMISSION_ADVICE}`);
    return false;
  }
}

function explain(error: unknown): string {
  if (codeOf(error) === "EACCES") return `no permission; ${PERMISSION_ADVICE}`;
  return ["ENOENT", "ECONNREFUSED"].includes(codeOf(error) ?? "")
    ? "it takes no commands, because it is an older version or its folder is read-only; stop it first"
    : messageOf(error);
}

async function resetRunning(folder: string, station: string): Promise<string> {
  const { problem } = await askOwner(folder, TIMEOUT_MS, "reset")
    .then((answer): { problem?: string } => JSON.parse(answer))
    .catch((error) => ({ problem: explain(error) }));
  if (problem) throw new InputError(`cannot reset the station of ${folder}: ${problem}`);
  return `The running station ${station} has forgotten its calibration, and learns it anew.`;
}

async function resetStopped(path: string): Promise<string> {
  const folder = await StateFolder.open(path, () => {});
  try {
    const pipeline = new Pipeline({}, { write: () => {} });
    const memory = new PipelineMemory(folder, pipeline);
    // A file of a newer format is refused here, and stays as it is.
    memory.restore();
    if (memory.startingState !== undefined && !memory.hadCalibration)
      throw new InputError(`there is no running station and no calibration in ${path}`);
    pipeline.relearn("a reset was asked for", true);
    await memory.forget();
    return `The station of ${path} is not running. Its next start will be cold.`;
  } finally {
    folder.close();
  }
}

/** Takes the first of these folders that has a running station, or else the one that has a state. Returns what it did. */
export async function resetCalibration(folders: readonly string[]): Promise<string> {
  for (const folder of folders) {
    const status = await askStation([folder]);
    if (typeof status === "object") return resetRunning(folder, status.station);
  }
  const stored = folders.filter(hasState);
  if (stored.length > 1) throw new UsageError(`both ${stored.join(" and ")} hold a calibration; name one with --state`);
  if (stored.length === 1) return resetStopped(stored[0]);
  throw new InputError(
    `there is no running station and no calibration in ${folders.join(" or ")}; name the folder with --state`,
  );
}
