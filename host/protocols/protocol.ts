import type { StreamContext } from "./context.js";
import type { Frame, Framing } from "./framing/frame.js";
import type { Make } from "./make.js";

/** Why a protocol's frames gave no epoch, and what to change. */
export interface Explanation {
  message: string;
  /** Measurement messages came but were of no use, which says more than another protocol's lack of them. */
  hadMeasurements?: boolean;
}

/** Reads one protocol's frames in one stream, and reports to the stream's context. */
export interface ProtocolDecoder {
  decode(frame: Frame): void;
  /**
   * For a frame that belongs to one epoch and can be left out with it, such as measurements or a position: its time
   * tag in GPS seconds of the week, or of the day if that is all it has.
   */
  tagS?(frame: Frame): number | undefined;
  /** A frame of another protocol comes next. */
  interrupt?(): void;
  end?(): void;
  /** `count` tells how many frames of a type have come. */
  explainNoEpochs(count: (type: number) => number): Explanation;
}

/** All that the rest of the program knows of a protocol. */
export interface Protocol extends Framing {
  /** Called at the stream's first frame of this protocol. */
  createDecoder(context: StreamContext): ProtocolDecoder;
  /** The receivers whose own protocol this is. */
  readonly make?: Make;
}

/** For measurement messages that were all empty or without a date. */
export function explainEmpty(name: string, count: number, undated: boolean): Explanation {
  const messages = count === 1 ? `the one ${name} message` : `all ${count} ${name} messages`;
  const message = undated
    ? `the receiver had no fix and did not know the date in ${messages}; record for longer, with a clear view of the sky`
    : `no measurements: ${messages} ${count === 1 ? "is" : "are"} empty, so the receiver tracked no satellite and had no fix; ` +
      "check the antenna, its cable and its view of the sky";
  return { message, hadMeasurements: true };
}
