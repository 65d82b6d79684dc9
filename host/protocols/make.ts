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

/** A line with a baud rate, with or without an adapter. */
export interface Uart {
  readonly baud: number;
  /** The rate to go to if the receiver can be told to: one that has room for its NMEA too. */
  readonly wantedBaud: number | undefined;
  /** Whether NMEA fits beside the measurements at the present rate. */
  readonly fitsNmea: boolean;
  /**
   * Calls `request` to have the receiver change its rate, and follows it there. If `isAnswered` then fails, both go back
   * to the old rate.
   */
  changeBaud(baud: number, request: (baud: number) => void, isAnswered: () => Promise<boolean>): Promise<boolean>;
}

export interface Plan {
  rateHz: number;
  /** None on the receiver's own USB port. */
  uart: Uart | undefined;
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
  readonly maxRateHz: number;
  /** With a full sky and every signal on. */
  readonly bytesPerEpoch: number;
  /** Navigation data and health, which do not depend on the rate. */
  readonly bytesPerSecond: number;
  /** What it sends with each solution from the factory. */
  readonly nmeaBytes: number;
  /** What to check, after "check", if it takes no commands on a UART. */
  readonly uartAdvice?: string;
  /** Sends something harmless that only this make answers, and tells whether it did. */
  greet(channel: Channel, timeoutMs: number): Promise<boolean>;
  /** Changes RAM only. `refused` is told what the receiver would not do; the rest is still tried. */
  configure(channel: Channel, plan: Plan, refused: (what: string) => void): Promise<void>;
  /** Has it send its model and serial number, if it does not by itself. */
  identify?(channel: Channel): void;
}
