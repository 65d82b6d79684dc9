import { statfs } from "node:fs/promises";

/** What a user other than root may still write on this folder's disk. */
export async function freeBytes(folder: string): Promise<number> {
  const { bavail, bsize } = await statfs(folder);
  return bavail * bsize;
}
