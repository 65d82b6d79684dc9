// The window on the file. Every position in this module is an address in its memory.
import { MAX_LINE_BYTES, WINDOW_BYTES } from "../../contract/text-layout";

const LINE_FEED: u8 = 0x0a;
const CARRIAGE_RETURN: u8 = 0x0d;
/** Readers may look this far past a line's end, as long as they do not use what they see. */
const SLACK_BYTES = 128;

const text = <i32>heap.alloc(WINDOW_BYTES + SLACK_BYTES);
let linesRead = 0;

export function windowBuffer(): i32 {
  return text;
}

export function byteAt(at: i32): i32 {
  return load<u8>(at);
}

/** The first line feed from `start` on, or `limit` if there is none before it. */
export function lineEnd(start: i32, limit: i32): i32 {
  for (let at = start; at < limit; at += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(LINE_FEED)));
    if (found !== 0) return min(at + ctz(found), limit);
  }
  return limit;
}

/** Gives whole lines to `read` until it declines one, and returns where that one starts. */
export function readRun(start: i32, limit: i32, read: (start: i32, end: i32) => bool): i32 {
  let at = start;
  for (let end = lineEnd(at, limit); end < limit && end - at <= MAX_LINE_BYTES; end = lineEnd(at, limit)) {
    let stop = end;
    while (stop > at && byteAt(stop - 1) === CARRIAGE_RETURN) stop--;
    if (!read(at, stop)) break;
    linesRead++;
    at = end + 1;
  }
  return at;
}

/** How many lines the runs have taken since the last call. */
export function takeLinesRead(): i32 {
  const count = linesRead;
  linesRead = 0;
  return count;
}
