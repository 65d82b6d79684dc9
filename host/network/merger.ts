// Puts the epochs of many stations in order of time. Files are waited for; live stations only for a bounded time.
import { JUMP_S, Lane } from "./lane.js";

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
/** Live stations that send faster than real time cannot fill the memory: past this, nobody is waited for. */
const MOST_WAITING = 20_000;
/** A station that has been heard this recently has a say in what time it is. */
const VOTE_MS = 70_000;

export class Merger<Payload> {
  /** The latest epoch that was given out. */
  clock = Number.NEGATIVE_INFINITY;
  readonly lanes: readonly Lane<Payload>[];
  private readonly liveLanes: readonly Lane<Payload>[];

  constructor(
    private readonly options: MergeOptions,
    private readonly listener: MergeListener<Payload>,
  ) {
    this.lanes = options.live.map((live) => new Lane(live));
    this.liveLanes = this.lanes.filter((lane) => lane.live);
  }

  /** Only queues the epoch; `release` gives it out. */
  add(station: number, tag: number, payload: Payload, nowMs: number): void {
    const lane = this.lanes[station];
    const time = lane.hear(tag, nowMs);
    if (lane.live && time < this.clock - JUMP_S && this.isOutvoted(this.clock, nowMs)) {
      this.clock = Number.NEGATIVE_INFINITY;
      this.listener.onRewind();
    }
    if (time <= this.clock) {
      const why = lane.live ? "late" : "repeated";
      this.listener.onRejected(station, payload, why, this.clock - time);
      return;
    }
    for (const wild of lane.takeWild(time)) this.listener.onRejected(station, wild.payload, "ahead", wild.time - time);
    const queuedUntil = lane.queue.at(-1)?.time ?? this.clock;
    if (time <= queuedUntil) this.listener.onRejected(station, payload, "repeated", queuedUntil - time);
    else lane.queue.push({ time, payload, arrivedMs: nowMs });
  }

  end(station: number): void {
    this.lanes[station].ended = true;
  }

  /** Whether a file's reader should go on. */
  wants(station: number): boolean {
    const lane = this.lanes[station];
    return !lane.ended && lane.queue.length < LOOKAHEAD;
  }

  /** When the wait for the oldest queued live epoch ends; Infinity if there is none. */
  get deadlineMs(): number {
    let oldestMs = Number.POSITIVE_INFINITY;
    for (const { queue } of this.liveLanes) if (queue.length > 0) oldestMs = Math.min(oldestMs, queue[0].arrivedMs);
    return oldestMs + this.options.waitMs;
  }

  /** Gives out every epoch that is complete, or has waited long enough. */
  release(nowMs: number): void {
    for (;;) {
      if (this.lanes.some((lane, station) => !lane.live && this.wants(station))) return;
      this.dropOutvoted(nowMs);
      const time = Math.min(...this.lanes.map(({ queue }) => queue[0]?.time ?? Number.POSITIVE_INFINITY));
      if (time === Number.POSITIVE_INFINITY || !this.mayGo(time, nowMs)) return;
      this.clock = time;
      const payloads = this.lanes.map(({ queue }) => (queue[0]?.time === time ? queue.shift()?.payload : undefined));
      this.listener.onEpoch(time, payloads);
    }
  }

  /** Gives out what the live stations have sent, without waiting for more. */
  flush(nowMs: number): void {
    for (const lane of this.lanes) lane.ended = true;
    for (const lane of this.liveLanes) this.dropAhead(lane, nowMs);
    this.release(nowMs);
  }

  private mayGo(time: number, nowMs: number): boolean {
    if (this.liveLanes.length === 0) return true;
    const deadlineMs = this.deadlineMs;
    // Files beside live stations keep to their pace.
    if (deadlineMs === Number.POSITIVE_INFINITY) return false;
    const awaited = this.liveLanes.filter((lane) => !lane.silent && lane.owes(time));
    if (awaited.length === 0 && !this.isOutvoted(time, nowMs)) return true;
    if (nowMs < deadlineMs && !this.isCrowded) return false;
    for (const lane of awaited) lane.silent = lane.heardMs < deadlineMs - this.options.waitMs;
    return true;
  }

  private get isCrowded(): boolean {
    return this.liveLanes.reduce((sum, lane) => sum + lane.queue.length, 0) > MOST_WAITING;
  }

  /** One station's wild tag must not move the clock, or all the others would be late from then on. */
  private dropOutvoted(nowMs: number): void {
    const isCrowded = this.isCrowded;
    for (const lane of this.liveLanes) {
      this.dropAhead(lane, nowMs, isCrowded ? nowMs : nowMs - this.options.waitMs);
    }
  }

  private dropAhead(lane: Lane<Payload>, nowMs: number, arrivedByMs = nowMs): void {
    while (
      lane.queue.length > 0 &&
      lane.queue[0].arrivedMs <= arrivedByMs &&
      this.isOutvoted(lane.queue[0].time, nowMs)
    ) {
      const [{ time, payload }] = lane.queue.splice(0, 1);
      const othersAt = Math.max(...this.liveLanes.map(({ latest }) => (latest < time - JUMP_S ? latest : 0)));
      this.listener.onRejected(this.lanes.indexOf(lane), payload, "ahead", time - othersAt);
    }
  }

  /** Whether most of the live stations that were heard lately are still far before this time. */
  private isOutvoted(time: number, nowMs: number): boolean {
    let against = 0;
    for (const lane of this.liveLanes) {
      if (nowMs - lane.heardMs > VOTE_MS) continue;
      const votes = lane === this.lanes[this.options.base] ? 1.5 : 1;
      against += lane.latest < time - JUMP_S ? votes : -votes;
    }
    return against > 0;
  }
}
