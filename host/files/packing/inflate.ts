// A raw deflate stream (RFC 1951) through zlib. The containers are read apart from it because zlib drops the output
// that it holds when it meets a bad checksum or trailing bytes, and because a zip member's end must be known.
import * as zlib from "node:zlib";
import type { ChunkReader } from "../chunk-reader.js";
import { CUT_SHORT, PackingDamage } from "./damage.js";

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
      const before = inflater.bytesWritten;
      const failure = await new Promise<Error | null | undefined>((resolve) => {
        settle = resolve;
        if (piece.length > 0) inflater.write(piece, resolve);
        else inflater.flush(zlib.constants.Z_FINISH, () => resolve(null));
      });
      const used = inflater.bytesWritten - before;
      reader.skip(used);
      while (inflater.readableLength > 0 && inflater.read() !== null);
      for (const chunk of unpacked.splice(0)) {
        crc = zlib.crc32?.(chunk, crc);
        yield chunk;
      }
      if (failure)
        throw new PackingDamage(piece.length > 0 ? `the packed data is damaged (${failure.message})` : CUT_SHORT);
      if (used < piece.length || piece.length === 0) return crc;
    }
  } finally {
    inflater.destroy();
  }
}
