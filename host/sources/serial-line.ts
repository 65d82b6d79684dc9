// One open serial port. `serialport` opens, locks, sets and polls it; the reads and writes are done here, because its
// stream spins for ever on a port that has hung up, and sends every read through the thread pool.
import { readSync, realpathSync, writeSync } from "node:fs";
import { codeOf, messageOf } from "../model/errors.js";

/** The part of a `serialport` binding that Linux and macOS have. */
interface Port {
  fd: number;
  poller: { once(event: "readable", callback: (error: Error | null) => void): unknown };
  update(options: { baudRate: number }): Promise<void>;
  flush(): Promise<void>;
  close(): Promise<void>;
}

export interface LineListener {
  /** The chunk is overwritten once this returns. */
  onBytes(chunk: Buffer): void;
  onHangUp(): void;
}

const READ_BYTES = 16_384;

/** `serialport` gives the C library's message and no code. */
export function explainOpenFailure(path: string, error: unknown): string {
  const message = messageOf(error);
  if (codeOf(error) === "ENOENT" || /No such (file|device)/.test(message))
    return `${path} does not exist; waiting for it`;
  if (/permission denied|not permitted/i.test(message)) {
    return `no permission to open ${path}; add this user to the dialout group (sudo usermod -aG dialout $USER) and log in again`;
  }
  if (/Cannot lock|busy/.test(message)) return `${path} is in use by another program, such as gpsd or another tecsonde`;
  if (/Inappropriate ioctl/.test(message)) return `${path} is not a serial port`;
  return `cannot open ${path}: ${message.replace(/^Error:? /, "")}`;
}

/** `serialport` would throw away whatever arrives while it sets the rate, and `stty` does not. */
async function setRateKeepingInput(path: string, baud: number): Promise<void> {
  const { execFile } = await import("node:child_process");
  await new Promise((resolve) => execFile("stty", ["-F", path, String(baud)], { timeout: 2000 }, resolve));
}

export class SerialLine {
  private readonly buffer = Buffer.allocUnsafe(READ_BYTES);
  private listener?: LineListener;
  private hasSetBaud = false;

  private constructor(
    private readonly port: Port,
    private readonly path: string,
    private readonly isPseudoTerminal: boolean,
    private baudRate: number,
  ) {}

  static async open(path: string, baud: number): Promise<SerialLine> {
    try {
      // Unlike a UART, a pseudo-terminal holds what was sent before it was opened. `serialport` throws that away when
      // it sets a standard rate, and keeps it at any other.
      const isPseudoTerminal = realpathSync(path).startsWith("/dev/pts/");
      const { SerialPort } = await import("serialport");
      const port = await SerialPort.binding.open({ path, baudRate: isPseudoTerminal ? baud + 1 : baud });
      return new SerialLine(port as unknown as Port, path, isPseudoTerminal, baud);
    } catch (error) {
      throw new Error(explainOpenFailure(path, error));
    }
  }

  get baud(): number {
    return this.baudRate;
  }

  /** False on a pseudo-terminal until `setBaud`. */
  get isBaudSet(): boolean {
    return this.hasSetBaud || !this.isPseudoTerminal;
  }

  start(listener: LineListener): void {
    this.listener = listener;
    this.poll();
  }

  /** Tells whether the port has that rate. On a real port this discards unread input, so `read` first. */
  async setBaud(baud: number): Promise<boolean> {
    this.baudRate = baud;
    this.hasSetBaud = true;
    if (!this.listener) return false;
    try {
      await (this.isPseudoTerminal ? setRateKeepingInput(this.path, baud) : this.port.update({ baudRate: baud }));
      return true;
    } catch {
      // An adapter that lacks a rate stays at the old one, where a search finds nothing new.
      return false;
    }
  }

  /** Never waits: what the other side has no room for is dropped, and shows as a command with no answer. */
  write(bytes: Uint8Array): void {
    try {
      if (this.listener) writeSync(this.port.fd, bytes);
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") this.hangUp();
    }
  }

  async close(): Promise<void> {
    this.listener = undefined;
    // The kernel would wait half a minute for output that a stuck receiver does not take.
    if (!this.isPseudoTerminal) await this.port.flush().catch(() => {});
    await this.port.close().catch(() => {});
  }

  private poll(): void {
    this.port.poller.once("readable", (error) => {
      if (error) return this.hangUp();
      this.read();
      if (this.listener) this.poll();
    });
  }

  /** Delivers the bytes that are waiting, and tells whether there were any. */
  read(): boolean {
    if (!this.listener) return false;
    let count = 0;
    try {
      count = readSync(this.port.fd, this.buffer, 0, READ_BYTES, null);
    } catch (error) {
      if (codeOf(error) === "EAGAIN" || codeOf(error) === "EINTR") return false;
    }
    if (count > 0) this.listener.onBytes(this.buffer.subarray(0, count));
    else this.hangUp();
    return count > 0;
  }

  private hangUp(): void {
    const { listener } = this;
    this.listener = undefined;
    listener?.onHangUp();
  }
}
