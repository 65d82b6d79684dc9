/** In the order of the PROTOCOL_... constants. */
export const PROTOCOLS = ["UBX", "SBF", "RTCM", "NMEA"] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** `orbit` covers all that goes with the measurements: navigation data, the date, the position. */
export type FrameRole = "measurement" | "orbit" | "other";

/** A frame with a good checksum, lying in the frames module's memory. It is valid until the listener returns. */
export interface Frame {
  protocol: Protocol;
  /** UBX: class * 256 + id. SBF: the block number. RTCM: the message number. NMEA: see `nmeaType`. */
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
