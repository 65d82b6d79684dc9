// The archive's folder: its format version and its room on the disk.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DiskLowError } from "../../storage/errors.js";
import { makeFolder } from "../../storage/folder.js";
import { freeBytes } from "../../storage/space.js";
import { sizeText } from "../../text/quantities.js";
import { ARCHIVE_NAME } from "./series.js";

const VERSION = 1;

/** Makes the folder if need be, and returns its format version, or NaN. Throws for a newer one. */
function versionOf(folder: string): number {
  makeFolder(folder);
  const path = join(folder, "FORMAT");
  const version = Number(/^tecsonde-archive (\d+)\n/.exec(existsSync(path) ? readFileSync(path, "latin1") : "")?.[1]);
  if (version > VERSION) throw new Error(`it has format ${version}, from a newer tecsonde`);
  return version;
}

/** Readies the folder for a write, at the cost of its oldest files but those `inUse`. Throws where it cannot. */
export function prepareFolder(folder: string, minFreeBytes: number, inUse: readonly (string | undefined)[]): void {
  const version = versionOf(folder);
  if (!prune(folder, inUse, () => freeBytes(folder) >= minFreeBytes)) {
    throw new DiskLowError(`the disk is full, with less free than the ${sizeText(minFreeBytes)} of --archive-min-free`);
  }
  if (version !== VERSION) writeFileSync(join(folder, "FORMAT"), `tecsonde-archive ${VERSION}\n`);
}

/** Removes the oldest files until there is room, and returns whether there is. */
export function prune(folder: string, inUse: readonly (string | undefined)[], hasRoom: () => boolean): boolean {
  if (hasRoom()) return true;
  for (const name of readdirSync(folder).sort()) {
    if (!ARCHIVE_NAME.test(name) || inUse.includes(name)) continue;
    rmSync(join(folder, name), { force: true });
    if (hasRoom()) return true;
  }
  return false;
}
