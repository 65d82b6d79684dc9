// Zip archives (PKWARE's APPNOTE.TXT, section 4.3). A member is read as a stream from its local header, so a pipe or
// a cut archive works too. The central directory only says where a file's other members begin.
import * as zlib from "node:zlib";
import type { ChunkReader, Chunks } from "../chunk-reader.js";
import { decodeText } from "../text.js";
import { CUT_SHORT, checkCrc, PackingDamage, takeWhole } from "./damage.js";
import { inflate } from "./inflate.js";

const LOCAL_MARK = Buffer.from("PK\x03\x04");
const DESCRIPTOR_MARK = Buffer.from("PK\x07\x08");
const MAX_CLUTTER_BYTES = 2 ** 20;

const ENCRYPTED = 1;
const HAS_DESCRIPTOR = 8;
const STORED = 0;
const DEFLATED = 8;
const ZIP64_SIZE = 0xffffffff;

export interface ZipMember {
  name: string;
  start: number;
  size: number;
}

/** Folders, and what macOS and Windows add to an archive. */
function isClutter(name: string): boolean {
  return /[/\\]$|^__MACOSX\/|(?:^|\/)(?:\.[^/]*|Thumbs\.db)$/.test(name);
}

/** The archive's first file. */
export async function* unpack(reader: ChunkReader): Chunks {
  let first: string | undefined;
  while (await isNext(reader, LOCAL_MARK)) {
    const header = await takeWhole(reader, 30);
    const name = decodeText(await takeWhole(reader, header.readUInt16LE(26)));
    const content = readContent(reader, header, await takeWhole(reader, header.readUInt16LE(28)));
    if (isClutter(name)) await discard(content);
    else if (first === undefined) {
      first = name;
      yield* content;
    } else throw new PackingDamage(`only ${first} was read of this zip archive; unzip it to give ${name} too`);
  }
}

async function discard(content: Chunks): Promise<void> {
  let total = 0;
  for await (const chunk of content) {
    total += chunk.length;
    if (total > MAX_CLUTTER_BYTES)
      throw new PackingDamage("the zip archive holds a large hidden file, so unzip it first");
  }
}

async function isNext(reader: ChunkReader, mark: Buffer): Promise<boolean> {
  return mark.equals((await reader.peek(mark.length)).subarray(0, mark.length));
}

async function* readContent(reader: ChunkReader, header: Buffer, extra: Buffer): Chunks {
  const flags = header.readUInt16LE(6);
  const method = header.readUInt16LE(8);
  if (flags & ENCRYPTED) throw new PackingDamage("the zip archive has a password, so unzip it first");
  if (method !== STORED && method !== DEFLATED) {
    throw new PackingDamage(`the zip archive uses the unusual method ${method}, so unzip it first`);
  }
  const isZip64 = extra.length >= 20 && extra.readUInt16LE(0) === 1;
  const size = header.readUInt32LE(18);
  const storedSize = size === ZIP64_SIZE && isZip64 ? Number(extra.readBigUInt64LE(4)) : size;
  const crc = yield* method === DEFLATED ? inflate(reader) : readStored(reader, storedSize);
  if (flags & HAS_DESCRIPTOR && (await isNext(reader, DESCRIPTOR_MARK))) reader.skip(DESCRIPTOR_MARK.length);
  const stated = flags & HAS_DESCRIPTOR ? await takeWhole(reader, isZip64 ? 20 : 12) : header.subarray(14);
  checkCrc(crc, stated.readUInt32LE(0));
}

async function* readStored(reader: ChunkReader, size: number): AsyncGenerator<Uint8Array, number | undefined> {
  const end = reader.position + size;
  let crc: number | undefined = 0;
  for await (const chunk of reader.next(size)) {
    crc = zlib.crc32?.(chunk, crc);
    yield chunk;
  }
  if (reader.position < end) throw new PackingDamage(CUT_SHORT);
  return crc;
}

/** The files of an archive, or none if it has no directory that can be read. */
export async function listMembers(path: string, size: number): Promise<ZipMember[]> {
  const { openPromise } = (await import("yauzl")).default;
  const entries: Omit<ZipMember, "size">[] = [];
  try {
    for await (const entry of (await openPromise(path, { decodeStrings: false })).eachEntry()) {
      entries.push({ name: decodeText(entry.fileNameRaw), start: entry.relativeOffsetOfLocalHeader });
    }
  } catch {
    return [];
  }
  // Each member ends where the next begins, so no two can share their data.
  return entries
    .sort((a, b) => a.start - b.start)
    .map((entry, index) => ({ ...entry, size: (entries[index + 1]?.start ?? size) - entry.start }))
    .filter((member) => member.size > 0 && !isClutter(member.name));
}
