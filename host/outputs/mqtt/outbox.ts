// Decides which message goes next, and keeps each until the broker has acknowledged it. A message waits in memory
// for a moment first, so that with a healthy broker the SD card is not written at all.
import type { Message } from "./block.js";
import { Pace } from "./pace.js";
import type { Spool, Ticket } from "./spool.js";

/** A live connection. `done` gets the broker's reason where it refuses the message. */
export interface Channel {
  publish(topic: string, payload: string, done: (refusal?: string) => void): void;
  /** How many more messages may be in flight. */
  readonly room: number;
}

interface Entry<Content = Pick<Message, "topic" | "payload">> {
  message: Content;
  sent: boolean;
  refusedAt?: number;
  /** Shared by the messages of one block of the spool. */
  spooled?: { ticket: Ticket; unacknowledged: number };
}

/** Well inside the promise that a kill loses only the last 5 s. */
const SPOOL_AFTER_MS = 2_500;
const SPOOL_AFTER_BYTES = 256 << 10;
/** A backlog that clears within this time is not overtaken, so a short outage or a burst disturbs no order. */
const HEAD_START_MS = 2_000;
/** Live data queues behind no more than this on a slow link. */
const BACKLOG_WINDOW_BYTES = 64 << 10;
const ROOM_FOR_LIVE = 2;
const RETRY_REFUSED_MS = 15_000;
const MOST_REFUSED = 256;

export class Outbox {
  /** Not yet in the spool. */
  private fresh: Entry<Message>[] = [];
  private freshBytes = 0;
  /** In the spool and in memory too, because they are in flight or next in line. */
  private held: Entry[] = [];
  private channel?: Channel;
  /** When none of the backlog was last left to send, or else when the channel came. */
  private caughtUpAt = 0;
  private timer?: NodeJS.Timeout;

  /** With `live`, new messages overtake a long backlog and are not paced. */
  constructor(
    private readonly spool: Spool,
    private readonly live: boolean,
    private readonly pace = new Pace(0),
  ) {}

  get pendingBytes(): number {
    return this.freshBytes + this.spool.pendingBytes;
  }

  get empty(): boolean {
    return this.held.length === 0 && this.pendingBytes === 0;
  }

  /** Whether messages wait for the pace, so that `pump` must be called again soon. */
  get isThrottled(): boolean {
    return this.channel !== undefined && this.pace.isExhausted && (this.held.length > 0 || (!this.live && !this.empty));
  }

  add(message: Message): void {
    this.fresh.push({ message, sent: false });
    this.freshBytes += message.payload.length;
    this.timer ??= setTimeout(() => this.save(), SPOOL_AFTER_MS);
    if (this.freshBytes >= SPOOL_AFTER_BYTES) this.save();
  }

  /** What was in flight over the last channel is sent again over the next. */
  connect(channel: Channel | undefined): void {
    this.channel = channel;
    this.caughtUpAt = performance.now();
    for (const entry of [...this.held, ...this.fresh]) {
      entry.sent = false;
      entry.refusedAt = undefined;
    }
  }

  /** Puts every message that is not yet acknowledged into the spool. */
  save(): void {
    const inFlight = this.fresh.filter(({ sent }) => sent);
    const waiting = this.fresh.filter(({ sent }) => !sent);
    this.fresh = [];
    this.freshBytes = 0;
    this.stopTimer();
    if (inFlight.length > 0) this.hold(inFlight, this.spool.append(messagesOf(inFlight), true));
    if (waiting.length > 0) this.spool.append(messagesOf(waiting), false);
  }

  /** Sends as much as the channel has room for. */
  pump(): void {
    const channel = this.channel;
    if (!channel) return;
    const overtaking = this.live && performance.now() - this.caughtUpAt > HEAD_START_MS;
    if (overtaking && this.held.length > 0) this.sendFresh(channel);
    const caughtUp = this.sendBacklog(channel, overtaking ? ROOM_FOR_LIVE : 0);
    if (caughtUp) this.caughtUpAt = performance.now();
    if (caughtUp || overtaking) this.sendFresh(channel);
  }

  private sendFresh(channel: Channel): void {
    for (const entry of this.fresh) {
      if (channel.room <= 0) return;
      if (entry.sent || entry.refusedAt !== undefined) continue;
      if (!this.live && !this.pace.take()) return;
      this.send(channel, entry);
    }
  }

  /** Returns whether none of the backlog is left to send. */
  private sendBacklog(channel: Channel, spareRoom: number): boolean {
    const retryBefore = performance.now() - RETRY_REFUSED_MS;
    const windowBytes = this.live ? BACKLOG_WINDOW_BYTES : Number.POSITIVE_INFINITY;
    let bytesInFlight = 0;
    let refused = 0;
    for (let index = 0; index < this.held.length || (refused < MOST_REFUSED && this.load()); index++) {
      const entry = this.held[index];
      if (entry.refusedAt !== undefined) refused++;
      if (!entry.sent) {
        if (entry.refusedAt !== undefined && entry.refusedAt > retryBefore) continue;
        if (bytesInFlight >= windowBytes || channel.room <= (bytesInFlight ? spareRoom : 0)) return false;
        if (!this.pace.take()) return false;
        this.send(channel, entry);
      }
      bytesInFlight += entry.message.payload.length;
    }
    return refused < MOST_REFUSED;
  }

  private load(): boolean {
    const block = this.spool.next();
    if (!block) return false;
    this.hold(
      block.messages.map((message) => ({ message, sent: false })),
      block.ticket,
    );
    return true;
  }

  private hold(entries: Entry[], ticket: Ticket): void {
    const spooled = { ticket, unacknowledged: entries.length };
    for (const entry of entries) {
      entry.spooled = spooled;
      this.held.push(entry);
    }
  }

  private send(channel: Channel, entry: Entry): void {
    entry.sent = true;
    channel.publish(entry.message.topic, entry.message.payload, (refusal) => {
      entry.sent = false;
      if (refusal === undefined) this.acknowledge(entry);
      else entry.refusedAt = performance.now();
    });
  }

  private acknowledge(entry: Entry): void {
    const { spooled } = entry;
    const list: Entry[] = spooled ? this.held : this.fresh;
    list.splice(list.indexOf(entry), 1);
    if (spooled) {
      if (--spooled.unacknowledged === 0) this.spool.settle(spooled.ticket);
    } else {
      this.freshBytes -= entry.message.payload.length;
      if (this.fresh.length === 0) this.stopTimer();
    }
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}

function messagesOf(entries: Entry<Message>[]): Message[] {
  return entries.map(({ message }) => message);
}
