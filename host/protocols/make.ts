// What configuring a receiver needs from a port, and what comes of it, whatever the make.
import type { Frame } from "./framing/frame.js";

/** Sees what the receiver sends, without taking it from anyone else. */
export interface PortObserver {
  onBytes?(chunk: Uint8Array): void;
  onFrame?(frame: Frame): void;
}

export interface Channel {
  write(bytes: Uint8Array): void;
  /** Resolves with the first answer, or with undefined when the time is up. Rejects when the link ends. */
  listen<T>(timeoutMs: number, observer: (answer: (value: T) => void) => PortObserver): Promise<T | undefined>;
}

export function pause(channel: Channel, ms: number): Promise<unknown> {
  return channel.listen(ms, () => ({}));
}

export interface Plan {
  rateHz: number;
  /** The receiver's own USB port, as opposed to a UART, with or without an adapter. */
  usb: boolean;
  /** The UART has no room for anything but the measurements. */
  tight: boolean;
  /** An earlier try brought no measurements. */
  again: boolean;
}

/** Ends a configuration. It is thrown when a command gets neither a yes nor a no. */
export class Unanswered extends Error {
  override readonly name = "Unanswered";
}

/** How to recognise and configure one make of receiver. */
export interface Make {
  /** As `--make` takes it. */
  readonly id: string;
  readonly name: string;
  readonly hasTextCommands: boolean;
  /** Matches `vendor:product` on USB. */
  readonly usbId: RegExp;
  readonly factoryBaud: number;
  /** With a full sky and every signal on. */
  readonly bytesPerEpoch: number;
  /** Navigation data, which does not depend on the rate. */
  readonly bytesPerSecond: number;
  /** Sends something harmless that only this make answers, and tells whether it did. */
  greet(channel: Channel, timeoutMs: number): Promise<boolean>;
  /** Changes RAM only. `refused` is told what the receiver would not do; the rest is still tried. */
  configure(channel: Channel, plan: Plan, refused: (what: string) => void): Promise<void>;
}
