// Counts frames by protocol and type.
import { FRAME_TYPES, PROTOCOL_COUNT } from "../../contract/frame-layout";
import { reserve } from "../memory";

const KINDS = PROTOCOL_COUNT * FRAME_TYPES;
const tallies = reserve(8 * KINDS);
/** The kinds that have come, in that order. */
const kinds = reserve(4 * KINDS);
let seen = 0;

export function countFrame(protocol: i32, type: i32): void {
  const kind = protocol * FRAME_TYPES + type;
  const tally = load<u64>(tallies + 8 * kind);
  store<u64>(tallies + 8 * kind, tally + 1);
  if (tally === 0) store<i32>(kinds + 4 * seen++, kind);
}

export function kindCount(): i32 {
  return seen;
}

export function kindAt(index: i32): i32 {
  return u32(index) < u32(seen) ? load<i32>(kinds + 4 * index) : -1;
}

export function tallyOf(kind: i32): f64 {
  return u32(kind) < u32(KINDS) ? f64(load<u64>(tallies + 8 * kind)) : 0;
}
