// One file of the spool: a version line, then blocks.
import { closeSync, openSync, readFileSync, rmSync, writeSync } from "node:fs";
import { appendBytes, syncToDisk } from "../../storage/append.js";
import { ACKNOWLEDGED, blocksIn, isPending, STATE_AT } from "./block.js";

const VERSION = 1;
const VERSION_LINE = Buffer.from(`tecsonde-spool ${VERSION}\n`);

export class Segment {
  /** Bytes that need no more sending: acknowledged, damaged or the version line. */
  private settledBytes = 0;
  private scannedBytes = 0;
  /** Blocks that were read from the file and wait to be handed out. */
  private queue: [offset: number, block: Buffer][] = [];
  /** The sizes of the blocks that were handed out and are not yet acknowledged, by offset. */
  private readonly out = new Map<number, number>();
  private syncing?: Promise<void>;

  constructor(
    readonly path: string,
    public bytes = 0,
  ) {}

  get pendingBytes(): number {
    return this.bytes - this.settledBytes;
  }

  get hasUnread(): boolean {
    return this.queue.length > 0 || this.scannedBytes < this.bytes;
  }

  get finished(): boolean {
    return !this.hasUnread && this.out.size === 0;
  }

  /** Returns the block's offset. After a failure the file's end is unknown, and nothing more may be appended. */
  append(block: Buffer): number {
    const bytes = this.bytes === 0 ? Buffer.concat([VERSION_LINE, block]) : block;
    appendBytes(this.path, this.bytes, bytes);
    this.bytes += bytes.length;
    this.syncing ??= syncToDisk(this.path).then(() => {
      this.syncing = undefined;
    });
    return this.bytes - block.length;
  }

  /** Reads what was appended since the last scan, and returns how many of those bytes are damaged. */
  scan(): number {
    const start = this.scannedBytes;
    this.scannedBytes = this.bytes;
    if (start === this.bytes) return 0;
    const bytes = this.read();
    let damaged = this.bytes - Math.max(start, VERSION_LINE.length);
    for (const [offset, block] of blocksIn(bytes, start)) {
      damaged -= block.length;
      if (isPending(block) && !this.out.has(offset)) this.queue.push([offset, block]);
    }
    const unsettled = [...this.out.values(), ...this.queue.map(([, block]) => block.length)];
    this.settledBytes = unsettled.reduce((rest, size) => rest - size, this.bytes);
    return Math.max(damaged, 0);
  }

  next(): [offset: number, block: Buffer] | undefined {
    return this.queue.shift();
  }

  /** The pending blocks that nobody holds. */
  unsent(): Buffer[] {
    return [...blocksIn(this.read(), 0)]
      .filter(([offset, block]) => isPending(block) && !this.out.has(offset))
      .map(([, block]) => block);
  }

  handOut(offset: number, block: Buffer): void {
    this.out.set(offset, block.length);
  }

  settle(offset: number): void {
    this.settledBytes += this.out.get(offset) ?? 0;
    this.out.delete(offset);
    try {
      const file = openSync(this.path, "r+");
      try {
        writeSync(file, Uint8Array.of(ACKNOWLEDGED), 0, 1, offset + STATE_AT);
      } finally {
        closeSync(file);
      }
    } catch {
      // Without its mark the block is sent once more after a restart, which QoS 1 allows.
    }
  }

  remove(): void {
    try {
      rmSync(this.path);
    } catch {
      // A file on a read-only disk is found again after a restart.
    }
  }

  private read(): Buffer {
    const bytes = readFileSync(this.path).subarray(0, this.bytes);
    const version = /^tecsonde-spool (\d+)\n/.exec(bytes.toString("latin1", 0, 32))?.[1];
    if (Number(version) > VERSION) throw new Error(`it has format ${version}, from a newer tecsonde`);
    return bytes;
  }
}
