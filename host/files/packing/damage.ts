import type { ChunkReader } from "../chunk-reader.js";

/** Packed data that cannot be unpacked any further. What came before it is good. */
export class PackingDamage extends Error {}

export const CUT_SHORT = "the packed data is cut short";

export async function takeWhole(reader: ChunkReader, count: number): Promise<Buffer> {
  const bytes = await reader.take(count);
  if (bytes.length < count) throw new PackingDamage(CUT_SHORT);
  return bytes;
}

/** `found` is undefined where Node cannot compute it. */
export function checkCrc(found: number | undefined, stated: number): void {
  if (found !== undefined && found !== stated) {
    throw new PackingDamage("the packed data fails its checksum, so some values may be wrong");
  }
}
