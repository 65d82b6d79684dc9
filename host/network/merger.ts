// Puts the epochs of many stations in order of time. Files are waited for; live stations only for a bounded time.
import { JUMP_S, StationQueue } from "./station-queue.js";

/** `late`: its epoch has gone by. `ahead`: its time tag lies far after the others'. `repeated`: it came before. */
export type Rejection = "late" | "ahead" | "repeated";

export interface MergeListener<Payload> {
  /** Times increase. `payloads` is by station, with holes for those that have no such epoch. */
  onEpoch(time: number, payloads: readonly (Payload | undefined)[]): void;
  /** `bySeconds` is how far the epoch's time lies from the network's. */
  onRejected(station: number, payload: Payload, why: Rejection, bySeconds: number): void;
  /** Most stations have gone back in time, so the next epoch is earlier than the last. */
  onRewind(): void;
}

export interface MergeOptions {
  /** By station. */
  live: readonly boolean[];
  /** The station whose time counts where the others are split evenly. */
  base: number;
  waitMs: number;
}

/** A file is read this far ahead, so that a wild time tag is seen to be followed by sound ones. */
const LOOKAHEAD = 32;
/** After a jump in time it is read further, to tell a gap from minutes of wrong tags. All files share this many. */
const LOOKAHEAD_AFTER_JUMP = 4000;
/** Live stations that send faster than real time cannot fill the memory: past this, nobody is waited for. */
const MOST_WAITING = 20_000;
/** A station that has been heard this recently votes on the current time. */
const VOTE_MS = 70_000;

export class Merger<Payload> {
  /** The latest epoch that was given out. */
  clock = Number.NEGATIVE_INFINITY;
  readonly queues: readonly StationQueue<Payload>[];
  private readonly liveQueues: readonly StationQueue<Payload>[];

  constructor(
    private readonly options: MergeOptions,
    private readonly listener: MergeListener<Payload>,
  ) {
    this.queues = options.live.map((live) => new StationQueue(live));
    this.liveQueues = this.queues.filter((queue) => queue.live);
  }

  /** Only queues the epoch; `release` gives it out. */
  add(station: number, tag: number, payload: Payload, nowMs: number): void {
    const queue = this.queues[station];
    const time = queue.receive(tag, nowMs);
    if (queue.live && time < this.clock - JUMP_S && this.isOutvoted(this.clock, nowMs)) {
      this.clock = Number.NEGATIVE_INFINITY;
      this.listener.onRewind();
    }
    if (time <= this.clock) {
      const why = queue.live ? "late" : "repeated";
      this.listener.onRejected(station, payload, why, this.clock - time);
      return;
    }
    for (const outlier of queue.takeOutliers(time))
      this.listener.onRejected(station, outlier.payload, "ahead", outlier.time - time);
    const queuedUntil = queue.epochs.at(-1)?.time ?? this.clock;
    if (time <= queuedUntil) this.listener.onRejected(station, payload, "repeated", queuedUntil - time);
    else queue.epochs.push({ time, payload, arrivedMs: nowMs });
  }

  end(station: number): void {
    this.queues[station].ended = true;
  }

  /** Whether a file's reader should go on. */
  wants(station: number): boolean {
    const queue = this.queues[station];
    const { length } = queue.epochs;
    if (queue.ended || length < LOOKAHEAD) return !queue.ended;
    if (length >= LOOKAHEAD_AFTER_JUMP / this.queues.length) return false;
    return queue.epochs[0].time - (queue.releasedTime ?? this.earliest) > JUMP_S;
  }

  /** Of the queued epochs; Infinity if there is none. */
  private get earliest(): number {
    return Math.min(...this.queues.map(({ epochs }) => epochs[0]?.time ?? Number.POSITIVE_INFINITY));
  }

  /** When the wait for the oldest queued live epoch ends; Infinity if there is none. */
  get deadlineMs(): number {
    let oldestMs = Number.POSITIVE_INFINITY;
    for (const { epochs } of this.liveQueues) if (epochs.length > 0) oldestMs = Math.min(oldestMs, epochs[0].arrivedMs);
    return oldestMs + this.options.waitMs;
  }

  /** Gives out every epoch that is complete, or has waited long enough. */
  release(nowMs: number): void {
    for (;;) {
      if (this.queues.some((queue, station) => !queue.live && this.wants(station))) return;
      this.dropOutvoted(nowMs);
      const time = this.earliest;
      if (time === Number.POSITIVE_INFINITY || !this.mayGo(time, nowMs)) return;
      this.clock = time;
      const payloads = this.queues.map((queue) => queue.take(time));
      this.listener.onEpoch(time, payloads);
    }
  }

  /** Gives out what the live stations have sent, without waiting for more. */
  flush(nowMs: number): void {
    for (const queue of this.queues) queue.ended = true;
    for (const queue of this.liveQueues) this.dropAhead(queue, nowMs);
    this.release(nowMs);
  }

  private mayGo(time: number, nowMs: number): boolean {
    if (this.liveQueues.length === 0) return true;
    const deadlineMs = this.deadlineMs;
    // Files beside live stations keep to their pace.
    if (deadlineMs === Number.POSITIVE_INFINITY) return false;
    const awaited = this.liveQueues.filter((queue) => !queue.silent && queue.isDue(time));
    if (awaited.length === 0 && !this.isOutvoted(time, nowMs)) return true;
    if (nowMs < deadlineMs && !this.isFull) return false;
    for (const queue of awaited) queue.silent = queue.receivedMs < deadlineMs - this.options.waitMs;
    return true;
  }

  private get isFull(): boolean {
    return this.liveQueues.reduce((sum, queue) => sum + queue.epochs.length, 0) > MOST_WAITING;
  }

  /** One station's wild tag must not move the clock, or all the others would be late from then on. */
  private dropOutvoted(nowMs: number): void {
    const isFull = this.isFull;
    for (const queue of this.liveQueues) {
      this.dropAhead(queue, nowMs, isFull ? nowMs : nowMs - this.options.waitMs);
    }
  }

  private dropAhead(queue: StationQueue<Payload>, nowMs: number, arrivedByMs = nowMs): void {
    while (
      queue.epochs.length > 0 &&
      queue.epochs[0].arrivedMs <= arrivedByMs &&
      this.isOutvoted(queue.epochs[0].time, nowMs)
    ) {
      const [{ time, payload }] = queue.epochs.splice(0, 1);
      const othersAt = Math.max(...this.liveQueues.map(({ latest }) => (latest < time - JUMP_S ? latest : 0)));
      this.listener.onRejected(this.queues.indexOf(queue), payload, "ahead", time - othersAt);
    }
  }

  /** Whether most of the live stations that were heard lately are still far before this time. */
  private isOutvoted(time: number, nowMs: number): boolean {
    let against = 0;
    for (const queue of this.liveQueues) {
      if (nowMs - queue.receivedMs > VOTE_MS) continue;
      const votes = queue === this.queues[this.options.base] ? 1.5 : 1;
      against += queue.latest < time - JUMP_S ? votes : -votes;
    }
    return against > 0;
  }
}
