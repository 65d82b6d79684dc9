// Takes off one layer of packing after another.
import { InputError } from "../../model/errors.js";
import { ChunkReader, type Chunks } from "../chunk-reader.js";
import { PackingDamage } from "./damage.js";

interface Format {
  signature: RegExp;
  load(): Promise<{ unpack(reader: ChunkReader): Chunks }>;
}

const SIGNATURE_BYTES = 4;
const FORMATS: Record<string, Format> = {
  gzip: { signature: /^1f8b08/, load: () => import("./gzip.js") },
  compress: { signature: /^1f9d(?:[08][9a-f]|[19]0)/, load: () => import("./compress.js") },
  bzip2: { signature: /^425a683/, load: () => import("./bzip2.js") },
  zip: { signature: /^504b0(?:304|506)/, load: () => import("./zip.js") },
};

const MAX_LAYERS = 4;
/** GNSS data packs up to about 15 to 1. The allowance is for a capture with a stretch of zeros. */
const MAX_RATIO = 200;
const ALLOWANCE_BYTES = 8 * 2 ** 20;

/** The file that is being unpacked. */
export interface Packed {
  readonly name: string;
  readonly bytesRead: number;
  onDamage(cause: string): void;
}

export async function unpacked(chunks: Chunks, file: Packed): Promise<{ reader: ChunkReader; packing: string[] }> {
  const packing: string[] = [];
  let reader = new ChunkReader(chunks);
  for (;;) {
    const head = Buffer.from((await reader.peek(SIGNATURE_BYTES)).subarray(0, SIGNATURE_BYTES)).toString("hex");
    const name = Object.keys(FORMATS).find((name) => FORMATS[name].signature.test(head));
    if (name === undefined) return { reader, packing };
    if (packing.push(name) > MAX_LAYERS) {
      await reader.close();
      throw new InputError(`${file.name} is packed more than ${MAX_LAYERS} times over; unpack it first`);
    }
    reader = new ChunkReader(guarded((await FORMATS[name].load()).unpack(reader), reader, file));
  }
}

async function* guarded(chunks: Chunks, source: ChunkReader, file: Packed): Chunks {
  let total = 0;
  try {
    for await (const chunk of chunks) {
      total += chunk.length;
      if (total > ALLOWANCE_BYTES + MAX_RATIO * file.bytesRead) {
        throw new InputError(
          `${file.name} unpacks to more than ${MAX_RATIO} times its size, which GNSS data never does; it was refused as a decompression bomb`,
        );
      }
      yield chunk;
    }
  } catch (error) {
    if (!(error instanceof PackingDamage)) throw error;
    file.onDamage(total > 0 ? `after ${total} unpacked bytes: ${error.message}` : error.message);
  } finally {
    await source.close();
  }
}
