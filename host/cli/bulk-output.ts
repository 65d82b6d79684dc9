import { createWriteStream, fstatSync } from "node:fs";
import type { Writable } from "node:stream";

const MOST_WAITING_BYTES = 4 * 2 ** 20;

/** Standard output for many lines. Unlike `process.stdout`, it lets another core write them to a file. */
export function bulkOutput(): Writable {
  if (!fstatSync(1).isFile()) return process.stdout;
  return createWriteStream("", { fd: 1, autoClose: false, highWaterMark: MOST_WAITING_BYTES });
}
