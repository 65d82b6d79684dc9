// bzip2, with any number of streams. The packages for it hold a block's whole output, up to 46 MB, in an array.
import type { ChunkReader, Chunks } from "../chunk-reader.js";
import { BitWindow, MAX_BLOCK_BYTES, readBlock } from "./bzip2-block.js";
import { CUT_SHORT, PackingDamage } from "./damage.js";

const STREAM_MARK = 0x425a68;
const BLOCK_MARK = 0x314159265359;
const END_MARK = 0x177245385090;
const CHUNK_BYTES = 65536;
const RUN_START = 4;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
  return crc;
});

export async function* unpack(reader: ChunkReader): Chunks {
  const window = new BitWindow(reader);
  const links = new Uint32Array(MAX_BLOCK_BYTES);
  const block = new Uint8Array(MAX_BLOCK_BYTES);
  const output = new Uint8Array(CHUNK_BYTES + 256);
  await window.fill();
  while (window.hasBytes(4) && window.read(24) === STREAM_MARK) {
    window.read(8);
    for (;;) {
      await window.fill();
      const mark = window.read(24) * 2 ** 24 + window.read(24);
      const crc = (window.read(16) << 16) | window.read(16);
      if (mark === END_MARK) break;
      const length = mark === BLOCK_MARK ? readBlock(window, links, block) : -1;
      // One wrong bit scrambles a whole block, so none of it is passed on before it is checked.
      if (length < 0 || crcOf(expandRuns(block, length, output)) !== crc) {
        throw new PackingDamage(window.hasBytes(0) ? "the packed data is damaged (a bad bzip2 block)" : CUT_SHORT);
      }
      yield* expandRuns(block, length, output);
    }
    window.skipToByte();
  }
}

/** Four equal bytes are followed by the number of further ones. */
function* expandRuns(block: Uint8Array, length: number, output: Uint8Array): Generator<Uint8Array> {
  let filled = 0;
  let previous = -1;
  let run = 0;
  for (let at = 0; at < length; at++) {
    const byte = block[at];
    if (run === RUN_START) {
      output.fill(previous, filled, filled + byte);
      filled += byte;
      run = 0;
    } else {
      run = byte === previous ? run + 1 : 1;
      output[filled++] = previous = byte;
    }
    if (filled >= CHUNK_BYTES || at === length - 1) {
      yield output.subarray(0, filled);
      filled = 0;
    }
  }
}

function crcOf(chunks: Iterable<Uint8Array>): number {
  let crc = -1;
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at++) crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ chunk[at]];
  }
  return ~crc;
}
