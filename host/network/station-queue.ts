// One station's epochs, waiting for those of the other stations.

/** Time tags that lie farther apart than this belong to different stretches of time. */
export const JUMP_S = 120;
/** Every usual rate up to 20 Hz has its epochs on multiples of this. */
const FINEST_STEP_S = 0.05;
/** How far off the second a slow receiver's free-running clock may be. */
const DRIFT_S = 0.1;
const SLOW_STEP_S = 0.5;
/** A longer interval that comes this often in a row is the new rate, and not gaps. */
const STEADY_REPEATS = 4;

export interface Waiting<Payload> {
  /** The nominal epoch, which all stations share. */
  readonly time: number;
  readonly payload: Payload;
  /** On the host's monotonic clock. */
  readonly arrivedMs: number;
}

export class StationQueue<Payload> {
  readonly epochs: Waiting<Payload>[] = [];
  /** The nominal time of the newest epoch, and when that came. */
  latest = Number.NEGATIVE_INFINITY;
  receivedMs = Number.NEGATIVE_INFINITY;
  /** The interval between epochs, which gaps do not change; 0 until one has come twice in a row. */
  stepS = 0;
  /** It sent nothing during a whole wait, so it is not waited for until its next epoch. */
  silent = false;
  ended = false;
  /** Of the latest epoch that was taken. */
  releasedTime?: number;
  private latestTag = Number.NaN;
  private latestStepS = 0;
  private repeats = 0;

  constructor(readonly live: boolean) {}

  /** Notes that an epoch with this time tag has come, and returns its nominal time. */
  receive(tag: number, nowMs: number): number {
    const isSlow = Math.abs(tag - this.latestTag) >= SLOW_STEP_S && (this.stepS === 0 || this.stepS >= SLOW_STEP_S);
    const onSecond = isSlow && Math.abs(tag - Math.round(tag)) <= DRIFT_S;
    const time = onSecond ? Math.round(tag) : Math.round(tag / FINEST_STEP_S) / (1 / FINEST_STEP_S);
    this.learnStep(time - this.latest);
    this.latest = time;
    this.latestTag = tag;
    this.receivedMs = nowMs;
    this.silent = false;
    return time;
  }

  /** Whether an epoch for this time may still come: a station at 30 s does not hold up those at 1 Hz in between. */
  isDue(time: number): boolean {
    return this.epochs.length === 0 && !this.ended && time > this.latest + this.stepS - FINEST_STEP_S / 2;
  }

  take(time: number): Payload | undefined {
    if (this.epochs[0]?.time !== time) return undefined;
    this.releasedTime = time;
    return this.epochs.shift()?.payload;
  }

  /** The queued epochs that lie far after this one, whose tags it shows to be outliers. */
  takeOutliers(time: number): Waiting<Payload>[] {
    const last = this.epochs.at(-1);
    if (!last || last.time <= time + JUMP_S) return [];
    return this.epochs.splice(this.epochs.findIndex((waiting) => waiting.time >= time));
  }

  private learnStep(stepS: number): void {
    this.repeats = Math.abs(stepS - this.latestStepS) < FINEST_STEP_S / 2 ? this.repeats + 1 : 0;
    const isSteady = this.repeats >= (this.stepS === 0 ? 1 : STEADY_REPEATS) && stepS <= JUMP_S;
    if (stepS > 0 && (isSteady || stepS < this.stepS)) this.stepS = stepS;
    this.latestStepS = stepS;
  }
}
