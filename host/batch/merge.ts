// A station's RINEX files as one stream, however they overlap. Each system comes from the earliest file that has it at
// that time, so files of single systems join, and a gap is filled from another file, but two never alternate.
import {
  EPOCH_COUNT,
  EPOCH_HEADER,
  MAX_MEASUREMENTS,
  MEAS_SATELLITE,
  MEAS_STRIDE,
} from "../../assembly/contract/layout.js";
import type { DecoderSink } from "../model/decoder.js";
import type { Epoch } from "../model/epoch.js";
import { systemOf } from "../model/names.js";
import { changeOfReceiver } from "../pipeline/state.js";
import { Lane, type LaneEpoch, type LaneListener, type OpenFile } from "./lane.js";

/** Two files may tag one epoch some milliseconds apart. */
const TAG_TOLERANCE_S = 0.009;
const MOST_LANES = 32;

function addSystems(epoch: Epoch, { values }: LaneEpoch, systems: number): void {
  for (let row = EPOCH_HEADER; row < values.length && epoch.count < MAX_MEASUREMENTS; row += MEAS_STRIDE) {
    if (systems & (1 << systemOf(values[row + MEAS_SATELLITE])))
      epoch.values.set(values.subarray(row, row + MEAS_STRIDE), epoch.offset(epoch.values[EPOCH_COUNT]++));
  }
}

export class Merge {
  private lanes: Lane[] = [];
  private time = Number.NEGATIVE_INFINITY;
  private readonly contradicting = new WeakSet<Lane>();

  /** `waiting` is in the order of time. */
  constructor(
    private readonly waiting: OpenFile[],
    private readonly sink: DecoderSink,
    private readonly listener: LaneListener,
  ) {}

  /** Pauses before each run of epochs with the time of its first, so that the caller can supply orbits. */
  async *steps(): AsyncGenerator<number> {
    for (;;) {
      for (const lane of this.lanes) while (lane.needsReading) await lane.read();
      this.lanes = this.lanes.filter(({ ahead }) => ahead.length > 0);
      if (this.isFileDue()) this.lanes.push(new Lane(this.waiting, this.listener));
      else if (this.lanes.length === 0) return;
      else {
        const start = this.nextTime();
        yield start;
        do this.mergeEpoch();
        while (
          this.lanes.every(({ ahead }) => ahead.length >= 2) &&
          !this.isFileDue() &&
          this.nextTime() < start + 3600
        );
      }
    }
  }

  private nextTime(): number {
    return this.lanes.reduce((least, { ahead }) => Math.min(least, ahead[0].time), Number.POSITIVE_INFINITY);
  }

  private isFileDue(): boolean {
    return this.lanes.length < MOST_LANES && this.waiting[0]?.file.start <= this.nextTime() + TAG_TOLERANCE_S;
  }

  private mergeEpoch(): void {
    const stray = this.lanes.find(({ ahead }) => ahead[1]?.time < ahead[0].time && ahead[1].time > this.time);
    const time = this.nextTime();
    const due = stray ? [stray] : this.lanes.filter(({ ahead }) => ahead[0].time <= time + TAG_TOLERANCE_S);
    if (stray) this.listener.onDropped("stray time", "", 1);
    else if (time > this.time + TAG_TOLERANCE_S) this.write(time, due);
    else if (time < this.time - TAG_TOLERANCE_S) this.listener.onDropped("out of order", "", 1);
    for (const lane of due) lane.take();
  }

  private write(time: number, due: readonly Lane[]): void {
    const shares: [Lane, systems: number][] = [];
    let leader: LaneEpoch | undefined;
    let covered = 0;
    for (const lane of this.lanes) {
      const cover = lane.coverAt(time, TAG_TOLERANCE_S);
      if (!cover || (leader && this.contradicts(lane, leader, cover))) continue;
      leader ??= cover;
      if (due.includes(lane) && cover.systems & ~covered) shares.push([lane, cover.systems & ~covered]);
      covered |= cover.systems;
    }
    if (shares.length === 0) return;
    const { sink } = this;
    for (const [lane] of shares) lane.introduce(sink);
    const [[first, systems], ...others] = shares;
    const isWhole = systems === first.ahead[0].systems;
    if (isWhole) sink.epoch.values.set(first.ahead[0].values);
    else sink.epoch.begin(first.ahead[0].time);
    for (const [lane, own] of isWhole ? others : shares) addSystems(sink.epoch, lane.ahead[0], own);
    this.time = time;
    sink.onEpoch();
  }

  /** Two receivers have different clocks and biases, so their measurements must never share an epoch. */
  private contradicts(lane: Lane, leader: LaneEpoch, own: LaneEpoch): boolean {
    const change = changeOfReceiver(leader.receiver, own.receiver);
    if (change && !this.contradicting.has(lane)) {
      const message = `${lane.file.name}: left out where it overlaps a file of other hardware (${change})`;
      this.listener.onNotice(lane.file, { kind: "damage", message });
      this.contradicting.add(lane);
    }
    return change !== undefined;
  }
}
