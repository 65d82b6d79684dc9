import { Scanner } from "../../protocols/framing/scanner.js";
import type { Channel, Make, PortObserver } from "../../protocols/make.js";
import { makeOfProtocol } from "../../protocols/registry.js";
import type { SerialLine } from "../../sources/serial-line.js";

/** Shows every byte and frame of an open port to all who listen, until the link fails. */
export class PortChannel implements Channel {
  /** Whether any sound frame has come, which proves the baud rate. */
  hasFrames = false;
  /** Bytes outside sound frames are noise meanwhile. */
  isChangingBaud = false;
  /** The make whose own protocol was last seen. */
  make?: Make;

  private readonly observers = new Set<PortObserver>();
  private readonly waiting = new Set<(cause: Error) => void>();
  private failure?: Error;
  private readonly scanner = new Scanner({
    onFrame: (frame) => {
      this.hasFrames = true;
      this.make = makeOfProtocol(frame.protocol) ?? this.make;
      for (const observer of this.observers) observer.onFrame?.(frame);
    },
  });

  constructor(readonly line: SerialLine) {}

  push(chunk: Uint8Array): void {
    for (const observer of this.observers) observer.onBytes?.(chunk);
    this.scanner.push(chunk);
  }

  /** Finds the frames that are held up behind a false start of one. */
  flushFrames(): void {
    this.scanner.end();
  }

  add(observer: PortObserver): void {
    this.observers.add(observer);
  }

  /** Rejects every wait, now and later. */
  fail(cause: string): void {
    this.failure ??= new Error(cause);
    for (const reject of this.waiting) reject(this.failure);
  }

  write(bytes: Uint8Array): void {
    this.line.write(bytes);
  }

  listen<T>(timeoutMs: number, create: (answer: (value: T) => void) => PortObserver): Promise<T | undefined> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      const ending =
        <V>(settle: (value: V) => void) =>
        (value: V): void => {
          clearTimeout(timer);
          this.observers.delete(observer);
          this.waiting.delete(fail);
          settle(value);
        };
      const answer = ending<T | undefined>(resolve);
      const fail = ending<Error>(reject);
      // After a stall of this process, timers run before waiting bytes are read. Those bytes get their turn first.
      const timer = Number.isFinite(timeoutMs)
        ? setTimeout(() => setImmediate(answer, undefined), timeoutMs)
        : undefined;
      const observer = create(answer);
      this.observers.add(observer);
      this.waiting.add(fail);
    });
  }
}
