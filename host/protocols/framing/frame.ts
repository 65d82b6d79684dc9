/** The longest frame of any protocol: an SBF MeasEpoch or MeasExtra with 1,000 signals fits. */
export const MAX_FRAME_BYTES = 16384;
export const NOT_A_FRAME = 0;
export const UNDECIDED = -1;

/** `orbit` covers all that goes with the measurements: navigation data, the date, the position. */
export type FrameRole = "measurement" | "orbit" | "other";

/** The kernels in assembly/bytes/checksums. They work on the scanner's bytes from `start` to `end`. */
export interface Checksums {
  fletcher8(start: number, end: number): number;
  crc16Ccitt(start: number, end: number): number;
  crc24q(start: number, end: number): number;
}

/** How one protocol marks its frames, and what can be told of them without decoding. */
export interface Framing {
  readonly name: string;
  /** With its version, for messages. */
  readonly title: string;
  /** A frame's first one or two bytes. */
  readonly sync: readonly number[];
  readonly isText?: boolean;
  /** The length that the header claims, NOT_A_FRAME, or UNDECIDED until more than `available` bytes are in. */
  measure(view: DataView, start: number, available: number): number;
  verify(view: DataView, start: number, length: number, checksums: Checksums): boolean;
  /** Below 65,536. */
  typeOf(view: DataView, start: number, length: number): number;
  /** Whether `measure` checks the length of this type of frame against the counts inside it. */
  isLengthChecked?(type: number): boolean;
  /** As the manuals have it: "RXM-RAWX", "MeasEpoch", "1077", "GGA". */
  typeName(type: number): string;
  roleOf(type: number): FrameRole;
}

/** A frame with a good checksum, lying in the scanner's buffer. It is valid until the listener returns. */
export interface Frame {
  protocol: Framing;
  type: number;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Where the first sync byte is in `bytes` and `view`. */
  start: number;
  /** Of the whole frame, with header and checksum. */
  length: number;
}

export function frameBytes(frame: Frame): Uint8Array {
  return frame.bytes.subarray(frame.start, frame.start + frame.length);
}

/** A copy that outlives the listener's call. */
export function copyFrame(frame: Frame): Frame {
  const bytes = frame.bytes.slice(frame.start, frame.start + frame.length);
  return { ...frame, bytes, view: new DataView(bytes.buffer), start: 0 };
}

/** A text field that ends at its first zero byte. */
export function textAt(bytes: Uint8Array, start: number, length: number): string {
  const field = bytes.subarray(start, start + length);
  const end = field.indexOf(0);
  // Spreading the bytes would take them one by one through an iterator.
  return Reflect.apply(String.fromCharCode, undefined, end < 0 ? field : field.subarray(0, end)).trim();
}
