// Keeps one station's records for the page, in bounded memory: at most one frame for each step of time.
import { parseSatellite } from "../model/names.js";
import { type LooseRecord, numberIn, textIn } from "../outputs/plot/figure.js";
import { peakOf, QUANTITIES } from "../outputs/plot/quantities.js";
import { type Column, Frame, type FrameType, KLOBUCHAR, ZENITH, ZENITH_SIGMA } from "./frames.js";

/** Of each type. Past this, the step grows. */
const MOST_FRAMES = 4000;
/** Each divides the next, and 30 s is among them. After the last, steps double. */
const STEPS_S = [1, 5, 15, 30];
/** Time tags may sit just before the second. */
const TAG_SLACK_S = 0.05;

/** A step shows its first value, or the peak of a quantity that comes in bursts. */
function merge(frame: Frame, satellite: number, read: (column: Column, index: number) => number | undefined): void {
  const row = frame.rowOf(satellite);
  for (const [index, column] of frame.columns.entries()) {
    const [held, value = Number.NaN] = [frame.get(row, index), read(column, index)];
    if (Number.isNaN(held)) frame.set(row, index, value);
    else if (column !== "az" && column !== "el" && QUANTITIES[column].showsPeaks)
      frame.set(row, index, peakOf(held, value));
  }
}

class Strip {
  frames = new Map<number, Frame>();

  constructor(
    private readonly type: FrameType,
    public stepS: number,
  ) {}

  frameAt(time: number): Frame {
    const held = this.frames.get(this.slotOf(time));
    if (held) return held;
    if (this.frames.size >= MOST_FRAMES) {
      this.widenStep();
      return this.frameAt(time);
    }
    const frame = Frame.empty(this.type, time);
    this.frames.set(this.slotOf(time), frame);
    return frame;
  }

  private slotOf(time: number): number {
    return Math.floor((time + TAG_SLACK_S) / this.stepS);
  }

  private widenStep(): void {
    const narrow = [...this.frames.values()].sort((a, b) => a.time - b.time);
    this.stepS = STEPS_S.find((stepS) => stepS > this.stepS) ?? 2 * this.stepS;
    this.frames = new Map();
    for (const frame of narrow) {
      const held = this.frames.get(this.slotOf(frame.time));
      if (!held) this.frames.set(this.slotOf(frame.time), frame);
      for (let row = 0; held && row < frame.rows; row++)
        merge(held, frame.satellite(row), (_, column) => frame.get(row, column));
    }
  }
}

export class Recording {
  private readonly strips: Record<FrameType, Strip>;

  constructor(stepS = STEPS_S[0]) {
    this.strips = { tec: new Strip("tec", stepS), scint: new Strip("scint", stepS) };
  }

  /** Of the `tec` frames. */
  get stepS(): number {
    return this.strips.tec.stepS;
  }

  /** Records of other types than `tec`, `zenith` and `scint` change nothing. */
  add(record: LooseRecord, time: number): void {
    if (record.type === "zenith") {
      const frame = this.strips.tec.frameAt(time);
      const fields = [
        [ZENITH, record.vtec],
        [ZENITH_SIGMA, record.sigma],
        [KLOBUCHAR, record.klobucharVtec],
      ] as const;
      for (const [row, field] of fields)
        merge(frame, row, (column) => (column === "vtec" ? numberIn(field) : undefined));
    } else if (record.type === "tec" || record.type === "scint") {
      const satellite = parseSatellite(textIn(record.sat));
      if (satellite >= 0)
        merge(this.strips[record.type].frameAt(time), satellite, (column) => numberIn(record[column]));
    }
  }

  *framesAfter(time = Number.NEGATIVE_INFINITY): Generator<Frame> {
    for (const { frames } of Object.values(this.strips)) {
      for (const frame of frames.values()) if (frame.time > time) yield frame;
    }
  }

  keepOnly(from: number, until: number): void {
    for (const { frames } of Object.values(this.strips)) {
      for (const [slot, { time }] of frames) if (time < from || time > until) frames.delete(slot);
    }
  }
}
