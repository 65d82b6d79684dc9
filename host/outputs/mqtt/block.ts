// The spool's unit: some seconds of messages behind a header (docs/stored-formats.md).
import { gunzipSync, gzipSync } from "node:zlib";

export interface Message {
  topic: string;
  /** JSON, so it holds neither a tab nor a line break. */
  payload: string;
  records: number;
  gpsTime: number;
}

const MARK = Buffer.from("\xf5TSB", "latin1");
export const STATE_AT = 4;
const LENGTH_AT = 5;
const RECORDS_AT = 9;
const TIME_AT = 13;
const HEADER_BYTES = 21;
const PENDING = 0x50;
export const ACKNOWLEDGED = 0x41;
const LARGEST_TEXT_BYTES = 64 << 20;

export function encodeBlock(messages: readonly Message[]): Buffer {
  const text = messages.map(({ topic, payload }) => `${topic}\t${payload}\n`).join("");
  const body = gzipSync(text, { level: 3 });
  const block = Buffer.allocUnsafe(HEADER_BYTES + body.length);
  MARK.copy(block);
  block[STATE_AT] = PENDING;
  block.writeUInt32LE(body.length, LENGTH_AT);
  block.writeUInt32LE(
    messages.reduce((sum, message) => sum + message.records, 0),
    RECORDS_AT,
  );
  block.writeDoubleLE(messages[0].gpsTime, TIME_AT);
  body.copy(block, HEADER_BYTES);
  return block;
}

/** Undefined where gzip's checksum shows damage. */
export function decodeBlock(block: Buffer): Pick<Message, "topic" | "payload">[] | undefined {
  try {
    const lines = gunzipSync(block.subarray(HEADER_BYTES), { maxOutputLength: LARGEST_TEXT_BYTES }).toString();
    return lines
      .split("\n")
      .slice(0, -1)
      .map((line) => {
        const tab = line.indexOf("\t");
        return { topic: line.slice(0, tab), payload: line.slice(tab + 1) };
      });
  } catch {
    return undefined;
  }
}

export const isPending = (block: Buffer): boolean => block[STATE_AT] !== ACKNOWLEDGED;
export const recordsIn = (block: Buffer): number => block.readUInt32LE(RECORDS_AT);
export const timeOf = (block: Buffer): number => block.readDoubleLE(TIME_AT);

/** Each block from `start` on, with its offset. What lies between them is damage. */
export function* blocksIn(bytes: Buffer, start: number): Generator<[offset: number, block: Buffer]> {
  for (let at = bytes.indexOf(MARK, start); at >= 0 && at + HEADER_BYTES <= bytes.length; ) {
    const end = at + HEADER_BYTES + bytes.readUInt32LE(at + LENGTH_AT);
    const block = bytes.subarray(at, end);
    // A length that leads to neither the next block nor the end may be damaged, and must not swallow good blocks.
    const sound =
      end === bytes.length ||
      MARK.equals(bytes.subarray(end, end + MARK.length)) ||
      (end < bytes.length && decodeBlock(block));
    if (sound) yield [at, block];
    at = bytes.indexOf(MARK, sound ? end : at + 1);
  }
}
