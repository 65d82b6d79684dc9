// A raw deflate stream (RFC 1951) through zlib. The containers are read apart from it because zlib drops the output
// that it holds when it meets a bad checksum or trailing bytes, and because a zip member's end must be known.
import * as zlib from "node:zlib";
import type { ChunkReader } from "../chunk-reader.js";
import { PackingDamage } from "./damage.js";

/** Deflate packs 1,032 to 1 at most, so a piece unpacks to no more than 17 MB. */
const PIECE_BYTES = 16384;

/** Leaves `reader` just after the stream. Returns the CRC-32 of what came out, which Node has since 20.15. */
export async function* inflate(reader: ChunkReader): AsyncGenerator<Uint8Array, number | undefined, undefined> {
  const inflater = zlib.createInflateRaw({ chunkSize: 65536 });
  const unpacked: Buffer[] = [];
  let settle: (failure?: Error | null) => void;
  inflater.on("data", (chunk: Buffer) => unpacked.push(chunk)).on("error", (failure) => settle(failure));
  let crc: number | undefined = 0;
  try {
    for (;;) {
      const piece = (await reader.peek(1)).subarray(0, PIECE_BYTES);
      if (piece.length === 0) throw new PackingDamage("the packed data is cut short");
      const before = inflater.bytesWritten;
      const failure = await new Promise<Error | null | undefined>((resolve) => {
        settle = resolve;
        inflater.write(piece, resolve);
      });
      const used = inflater.bytesWritten - before;
      reader.skip(used);
      while (inflater.readableLength > 0 && inflater.read() !== null);
      for (const chunk of unpacked.splice(0)) {
        crc = zlib.crc32?.(chunk, crc);
        yield chunk;
      }
      if (failure) throw new PackingDamage(`the packed data is damaged (${failure.message})`);
      if (used < piece.length) return crc;
    }
  } finally {
    inflater.destroy();
  }
}
