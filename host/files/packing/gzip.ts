// RFC 1952, with any number of members.
import type { ChunkReader, Chunks } from "../chunk-reader.js";
import { checkCrc, takeWhole } from "./damage.js";
import { inflate } from "./inflate.js";

const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;

export async function* unpack(reader: ChunkReader): Chunks {
  do {
    await skipHeader(reader);
    const crc = yield* inflate(reader);
    checkCrc(crc, (await takeWhole(reader, 8)).readUInt32LE(0));
  } while (await hasMember(reader));
}

/** As gzip does, this ignores padding after the last member. */
async function hasMember(reader: ChunkReader): Promise<boolean> {
  const next = await reader.peek(2);
  return next[0] === 0x1f && next[1] === 0x8b;
}

async function skipHeader(reader: ChunkReader): Promise<void> {
  const flags = (await takeWhole(reader, 10))[3];
  if (flags & HAS_EXTRA) await takeWhole(reader, (await takeWhole(reader, 2)).readUInt16LE(0));
  if (flags & HAS_NAME) await skipString(reader);
  if (flags & HAS_COMMENT) await skipString(reader);
  if (flags & HAS_HEADER_CRC) await takeWhole(reader, 2);
}

async function skipString(reader: ChunkReader): Promise<void> {
  for (let ahead = await reader.peek(1); ahead.length > 0; ahead = await reader.peek(1)) {
    const end = ahead.indexOf(0);
    reader.skip(end < 0 ? ahead.length : end + 1);
    if (end >= 0) return;
  }
}
