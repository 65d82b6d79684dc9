import { closeSync, constants, ftruncateSync, openSync, rmSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";

/**
 * Adds bytes to a file that has `length` so far; at 0 it makes the file, and throws EEXIST if there is one.
 * A write that fails is taken back as far as the disk allows. One that succeeds survives a killed process.
 */
export function appendBytes(path: string, length: number, bytes: Uint8Array): void {
  const file = openSync(path, length === 0 ? "wx" : constants.O_WRONLY | constants.O_APPEND, 0o640);
  try {
    writeFileSync(file, bytes);
  } catch (error) {
    if (length === 0) rmSync(path);
    else ftruncateSync(file, length);
    throw error;
  } finally {
    closeSync(file);
  }
}

/**
 * Makes a file or folder survive a power cut, which can take a slow card seconds. It never rejects: the file may be
 * gone by now, and a failing disk shows at the next write.
 */
export async function syncToDisk(path: string): Promise<void> {
  const file = await open(path).catch(() => undefined);
  await file?.sync().catch(() => {});
  await file?.close().catch(() => {});
}
