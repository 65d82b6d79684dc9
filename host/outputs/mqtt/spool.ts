// Messages that wait for the broker, oldest first: in files, and in memory while no file can be written.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../../model/errors.js";
import { calendarDate, leapSecondsAt } from "../../model/time.js";
import { describeFileError, type ReportEvent, WriteTrouble } from "../../storage/errors.js";
import { makeFolder } from "../../storage/folder.js";
import { sizeText } from "../../text/quantities.js";
import { decodeBlock, encodeBlock, type Message, recordsIn, timeOf } from "./block.js";
import { Segment } from "./segment.js";

export interface SpoolOptions {
  /** Without one, the spool is in memory. */
  folder?: string;
  limitBytes: number;
}

/** A block's claim to its place in the spool. */
export interface Ticket {
  /** Set while the block is in memory only. */
  block?: Buffer;
  handedOut?: boolean;
  segment?: Segment;
  offset?: number;
}

const LARGEST_SEGMENT_BYTES = 1 << 20;
/** What goes at a time when the spool is full is at most this share of it. */
const DROPPED_SHARE = 1 / 8;
const MEMORY_LIMIT_BYTES = 8e6;
const SEGMENT_NAME = /^\d{12}\.spool$/;

export class Spool {
  droppedRecords = 0;
  private readonly trouble: WriteTrouble;
  private segments: Segment[] = [];
  /** The segment that is appended to. One from an earlier run never is: its end may be torn. */
  private tail?: Segment;
  private lastNumber = 0;
  private memory: Ticket[] = [];
  private memoryBytes = 0;
  /** The files that could not be read, and whether the folder itself could not. */
  private readonly unreadable = new Set<string>();
  private isUnlisted = true;

  constructor(
    private readonly options: SpoolOptions,
    private readonly report: ReportEvent,
  ) {
    this.trouble = new WriteTrouble("the spool", report);
    this.retryUnreadable();
  }

  /** Why blocks wait in memory. */
  get problem(): string | undefined {
    return this.memory.length > 0 ? this.trouble.problem : undefined;
  }

  get pendingBytes(): number {
    return this.segments.reduce((sum, segment) => sum + segment.pendingBytes, this.memoryBytes);
  }

  /** `handedOut` says that the caller goes on sending these messages itself, and will settle the ticket. */
  append(messages: readonly Message[], handedOut: boolean): Ticket {
    const block = encodeBlock(messages);
    const ticket: Ticket = { block, handedOut };
    this.memory.push(ticket);
    this.memoryBytes += block.length;
    this.moveToDisk();
    this.keepWithinLimits();
    return ticket;
  }

  /** The oldest block that was not yet handed out. It stays in the spool until its ticket is settled. */
  next(): { ticket: Ticket; messages: Pick<Message, "topic" | "payload">[] } | undefined {
    for (let found = this.nextBlock(); found; found = this.nextBlock()) {
      const [ticket, block] = found;
      const messages = decodeBlock(block);
      if (messages?.length) return { ticket, messages };
      this.reportDamage(ticket.segment, block.length);
      this.settle(ticket);
    }
    return undefined;
  }

  settle(ticket: Ticket): void {
    const { segment, offset = 0 } = ticket;
    if (segment) {
      segment.settle(offset);
      // One that could not be read only seems finished.
      if (segment.finished && this.segments.includes(segment)) this.discard(segment);
    } else if (this.memory.includes(ticket)) this.takeFromMemory(ticket);
  }

  /** Writes what is in memory, if the disk lets it. */
  moveToDisk(): void {
    const { folder, limitBytes } = this.options;
    if (folder === undefined || this.memory.length === 0) return;
    try {
      for (let ticket = this.memory[0]; ticket?.block; ticket = this.memory[0]) {
        const { block } = ticket;
        const hasRoom = this.tail && this.tail.bytes < Math.min(LARGEST_SEGMENT_BYTES, limitBytes * DROPPED_SHARE);
        const segment = (hasRoom && this.tail) || this.newSegment(folder);
        ticket.offset = segment.append(block);
        ticket.segment = segment;
        if (segment !== this.tail) this.segments.push(segment);
        this.tail = segment;
        if (ticket.handedOut) segment.handOut(ticket.offset, block);
        this.takeFromMemory(ticket);
      }
      this.trouble.succeeded();
    } catch (error) {
      this.tail = undefined;
      this.trouble.failed(error);
    }
  }

  /** Call it now and then: what could not be read may only have met a passing fault. */
  retryUnreadable(): void {
    const { folder } = this.options;
    if (folder !== undefined && (this.isUnlisted || this.unreadable.size > 0)) this.findSegments(folder);
  }

  private findSegments(folder: string): void {
    try {
      for (const name of readdirSync(folder).filter((entry) => SEGMENT_NAME.test(entry))) {
        const path = join(folder, name);
        this.lastNumber = Math.max(this.lastNumber, Number.parseInt(name, 10));
        if (!(this.isUnlisted || this.unreadable.has(path)) || this.segments.some((known) => known.path === path))
          continue;
        const segment = new Segment(path, statSync(path).size);
        if (segment.finished) segment.remove();
        else this.segments.push(segment);
      }
      this.isUnlisted = false;
    } catch (error) {
      if (codeOf(error) === "ENOENT") this.isUnlisted = false;
      else this.trouble.failed(error);
    }
    this.segments.sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  private newSegment(folder: string): Segment {
    makeFolder(folder);
    return new Segment(join(folder, `${String(++this.lastNumber).padStart(12, "0")}.spool`));
  }

  private nextBlock(): [Ticket, Buffer] | undefined {
    for (let segment = this.firstUnread(); segment; segment = this.firstUnread()) {
      const found = segment.next();
      if (found) {
        segment.handOut(...found);
        return [{ segment, offset: found[0] }, found[1]];
      }
      this.scan(segment);
    }
    const ticket = this.memory.find(({ handedOut }) => !handedOut);
    if (!ticket?.block) return undefined;
    ticket.handedOut = true;
    return [ticket, ticket.block];
  }

  private firstUnread(): Segment | undefined {
    return this.segments.find((segment) => segment.hasUnread);
  }

  private scan(segment: Segment): void {
    try {
      const damagedBytes = segment.scan();
      this.unreadable.delete(segment.path);
      if (damagedBytes > 0) this.reportDamage(segment, damagedBytes);
      if (segment.finished) this.discard(segment);
    } catch (error) {
      this.leaveAlone(segment, error);
    }
  }

  private keepWithinLimits(): void {
    const { limitBytes } = this.options;
    let diskBytes = this.segments.reduce((sum, segment) => sum + segment.bytes, 0);
    while (diskBytes > limitBytes && this.segments.length > 1) {
      const [oldest] = this.segments;
      diskBytes -= oldest.bytes;
      try {
        this.reportLoss(oldest.unsent(), `the spool reached its limit of ${sizeText(limitBytes)}`);
        this.discard(oldest);
      } catch (error) {
        this.leaveAlone(oldest, error);
      }
    }
    const memoryLimit = Math.min(limitBytes, MEMORY_LIMIT_BYTES);
    if (this.memoryBytes <= memoryLimit) return;
    const lost: Buffer[] = [];
    while (this.memoryBytes > memoryLimit * (1 - DROPPED_SHARE)) {
      const [oldest] = this.memory;
      if (oldest.block && !oldest.handedOut) lost.push(oldest.block);
      this.takeFromMemory(oldest);
    }
    this.reportLoss(lost, `the spool in memory reached its limit of ${sizeText(memoryLimit)}`);
  }

  private takeFromMemory(ticket: Ticket): void {
    this.memory.splice(this.memory.indexOf(ticket), 1);
    this.memoryBytes -= ticket.block?.length ?? 0;
    ticket.block = undefined;
  }

  private forget(segment: Segment): void {
    this.segments = this.segments.filter((other) => other !== segment);
    if (this.tail === segment) this.tail = undefined;
  }

  private discard(segment: Segment): void {
    this.forget(segment);
    segment.remove();
  }

  private leaveAlone(segment: Segment, error: unknown): void {
    this.forget(segment);
    if (this.unreadable.has(segment.path)) return;
    this.unreadable.add(segment.path);
    this.report("damage", `the spool file ${segment.path} is left unsent: ${describeFileError(error)}`);
  }

  private reportDamage(segment: Segment | undefined, bytes: number): void {
    this.report("damage", `skipped ${bytes} damaged bytes of the spool file ${segment?.path}`);
  }

  private reportLoss(blocks: Buffer[], reason: string): void {
    if (blocks.length === 0) return;
    const records = blocks.reduce((sum, block) => sum + recordsIn(block), 0);
    const bytes = blocks.reduce((sum, block) => sum + block.length, 0);
    const time = timeOf(blocks[0]);
    // Unlike toISOString, toJSON does not throw for the time of a damaged header.
    const from = calendarDate(time - leapSecondsAt(time)).toJSON();
    this.droppedRecords += records;
    this.report("spool full", `${reason}: dropped the oldest ${records} records (${bytes} bytes), from ${from} on`);
  }
}
