// --write-bias.
import { accessSync, constants, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError, UsageError } from "../model/errors.js";
import { gpsTimeOf } from "../model/time.js";
import { biasSinex } from "../outputs/bias-sinex.js";
import { packageVersion } from "../platform/package.js";
import { describeFileError, type ReportEvent } from "../storage/errors.js";
import { type DailyBiases, warningAbout } from "./final/daily-biases.js";

/** Before the replay, so that a wrong path costs no wait and no input. */
export function checkBiasPath(path: string, inputPaths: readonly string[]): void {
  try {
    accessSync(dirname(resolve(path)), constants.W_OK);
  } catch (error) {
    throw new UsageError(`--write-bias cannot write ${path}: ${describeFileError(error)}`);
  }
  const target = statSync(path, { throwIfNoEntry: false });
  if (target?.isDirectory() || path === "-") throw new UsageError(`--write-bias needs the name of a file, not ${path}`);
  const isTarget = (input: string): boolean => {
    const found = statSync(input, { throwIfNoEntry: false });
    return found !== undefined && found.dev === target?.dev && found.ino === target.ino;
  };
  if (inputPaths.some(isTarget)) throw new UsageError(`--write-bias would overwrite the input ${path}`);
}

export function writeBiasFile(path: string, daily: DailyBiases, report: ReportEvent): void {
  const biases = daily.all();
  if (biases.length === 0)
    throw new InputError(`${path} was not written: without orbits and a position, no bias is learned`);
  const [station, another] = daily.stations;
  if (another !== undefined)
    throw new InputError(
      `${path} was not written: it is for one station, and the input holds ${station} and ${another}`,
    );
  const warning = warningAbout(biases);
  if (warning) report("advice", `${path}: ${warning}`);
  const text = biasSinex(biases, station, `tecsonde ${packageVersion()}`, gpsTimeOf(new Date()));
  // A pipe or a device cannot be replaced.
  const draft = statSync(path, { throwIfNoEntry: false })?.isFile() === false ? path : `${path}.${process.pid}.part`;
  try {
    writeFileSync(draft, text);
    if (draft !== path) renameSync(draft, path);
  } catch (error) {
    if (draft !== path) rmSync(draft, { force: true });
    throw new InputError(`cannot write ${path}: ${describeFileError(error)}`);
  }
}
