// What goes into a `health` record, once a minute of GNSS time.
import type { ReceiverHealth } from "../model/health.js";
import type { HealthReadings } from "../records/status.js";

const MINUTE_S = 60;
/** Time tags sit some milliseconds off the second. */
const TAG_ALLOWANCE_S = 0.01;
/** Steps are counted to the nearest 10 ms, which every receiver's interval is a multiple of. */
const TICKS_PER_S = 100;
/** A lower rate is taken for lost epochs until it has lasted this many records. */
const REMEMBERED_MINUTES = 10;

export type BoardReadings = Pick<HealthReadings, "boardTemperature" | "underVoltage">;

const minuteOf = (time: number): number => Math.floor((time + TAG_ALLOWANCE_S) / MINUTE_S);

export class HealthLog {
  /** Only a live station has a board. */
  readBoard: () => BoardReadings = () => ({});
  /** The interval that the receiver was set to. Faster epochs, from before it was set, are not the measure. */
  askedIntervalS = 0;
  /** Of the last record. */
  private lastShare?: number;
  private lastTime = Number.NaN;
  /** The time of the last record, and the epochs since. */
  private since = Number.NaN;
  private epochs = 0;
  private readonly stepCounts = new Map<number, number>();
  private recentIntervalsS: number[] = [];

  constructor(private readonly receiver: ReceiverHealth) {}

  /** The receiver's interval: the commonest step, in the recent minute in which that was shortest. NaN without steps. */
  get intervalS(): number {
    const shortestS = Math.min(this.commonestStepS(), ...this.recentIntervalsS);
    return Number.isFinite(shortestS) ? Math.max(shortestS, this.askedIntervalS) : Number.NaN;
  }

  /** The share is that of the last record, so it is absent in the first minute. */
  get readings(): Partial<HealthReadings> {
    const { temperatureC, antenna, jamming, spoofing } = this.receiver;
    const epochShare = this.lastShare;
    return { epochShare, receiverTemperature: temperatureC, antenna, jamming, spoofing, ...this.readBoard() };
  }

  /** Call it with each epoch. Returns a record's fields at the first epoch of a minute. */
  follow(time: number): HealthReadings | undefined {
    const step = Math.round((time - this.lastTime) * TICKS_PER_S);
    this.lastTime = time;
    if (step > 0) this.stepCounts.set(step, (this.stepCounts.get(step) ?? 0) + 1);
    if (time > this.since) {
      this.epochs++;
      return minuteOf(time) > minuteOf(this.since) ? this.close(time) : undefined;
    }
    this.since = time;
    this.epochs = 0;
    return undefined;
  }

  /** Call it with the presumed time while no epochs come. Returns a record's fields once a minute. */
  followSilence(time: number): HealthReadings | undefined {
    return minuteOf(time) > minuteOf(this.since) ? this.close(time) : undefined;
  }

  private close(time: number): HealthReadings {
    const expected = Math.max(Math.round((time - this.since) / this.intervalS) || 1, 1);
    const epochShare = Math.round(1000 * Math.min(this.epochs / expected, 1)) / 1000;
    if (this.stepCounts.size > 0) {
      this.recentIntervalsS = [...this.recentIntervalsS, this.commonestStepS()].slice(-REMEMBERED_MINUTES);
    }
    this.stepCounts.clear();
    this.since = time;
    this.epochs = 0;
    this.lastShare = epochShare;
    return { ...this.readings, epochShare };
  }

  /** A step that came only once may be a stray time tag, and counts only while nothing better is known. */
  private commonestStepS(): number {
    let [best, bestCount] = [Number.POSITIVE_INFINITY, 0];
    for (const [step, count] of this.stepCounts) {
      if (count > bestCount || (count === bestCount && step < best)) [best, bestCount] = [step, count];
    }
    const isStray = bestCount === 1 && best < TICKS_PER_S && this.recentIntervalsS.length > 0;
    return isStray ? Number.POSITIVE_INFINITY : best / TICKS_PER_S;
  }
}
