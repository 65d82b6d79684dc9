export const NOT_A_FRAME = 0;
export const UNDECIDED = -1;

/** How one protocol marks its frames. `start` is the address of the first sync byte. */
export abstract class Framing {
  constructor(readonly protocol: i32) {}

  /** The length that the header claims, NOT_A_FRAME, or UNDECIDED until more than `available` bytes are in. */
  abstract measure(start: usize, available: i32): i32;
  abstract verify(start: usize, length: i32): bool;
  /** Below FRAME_TYPES. */
  abstract type(start: usize, length: i32): i32;

  /** Whether `measure` has checked the length of this type of frame against the counts inside it. */
  isLengthChecked(_type: i32): bool {
    return false;
  }
}
