// The archive's folder: its format version and its room on the disk.
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { sizeText } from "../../model/quantities.js";
import { DiskLowError } from "../../storage/errors.js";
import { freeBytes } from "../../storage/space.js";
import { ARCHIVE_NAME } from "./series.js";

const VERSION = 1;

/** Makes the folder and its FORMAT file where they are missing. Throws for a folder of a newer format. */
export async function prepareFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o750 });
  const path = join(folder, "FORMAT");
  const version = Number(/^tecsonde-archive (\d+)\n/.exec(await readFile(path, "latin1").catch(() => ""))?.[1]);
  if (version > VERSION) throw new Error(`it has format ${version}, from a newer tecsonde`);
  if (version !== VERSION) await writeFile(path, `tecsonde-archive ${VERSION}\n`);
}

/** Removes the oldest files but those `inUse` until there is room. Throws where that is not enough. */
export async function makeRoom(
  folder: string,
  minFreeBytes: number,
  inUse: readonly (string | undefined)[],
  measure = freeBytes,
): Promise<void> {
  const hasRoom = async () => (await measure(folder)) >= minFreeBytes;
  if (await hasRoom()) return;
  for (const name of (await readdir(folder)).sort()) {
    if (!ARCHIVE_NAME.test(name) || inUse.includes(name)) continue;
    await rm(join(folder, name), { force: true });
    if (await hasRoom()) return;
  }
  throw new DiskLowError(`the disk is full, with less free than the ${sizeText(minFreeBytes)} of --archive-min-free`);
}
