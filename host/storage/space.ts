import { statfsSync } from "node:fs";

/** What a user other than root may still write on this folder's disk. */
export function freeBytes(folder: string): number {
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize;
}
