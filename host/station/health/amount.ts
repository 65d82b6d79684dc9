// Whether calibrated TEC comes at about the usual amount, and if not, the likely cause. Times are those of the data.

/** The stream's counts so far, and its satellites at one epoch, from the receiver down to the calibration. */
export interface Sample {
  epochs: number;
  bytes: number;
  skippedBytes: number;
  /** The receiver's interval, or NaN. */
  intervalS: number;
  /** At any elevation: with any signal, and with two. */
  tracked: number;
  paired: number;
  /** Above the mask: with TEC, with a direction too, and with calibrated TEC. */
  reported: number;
  withDirection: number;
  calibrated: number;
  hasPosition: boolean;
}

type TimedSample = Sample & { time: number; longestGapS: number };

const SAMPLE_S = 5;
/** Epochs are counted over this time, or over this many samples where they come seldom. */
const WINDOW_S = 60;
const FEWEST_SAMPLES = 6;
/** A shorter shortfall is no fault. */
const TOLERATED_S = 10;
/** A receiver needs this long to hand over its orbits and a fix. */
const SETTLING_S = 120;
/** The calibration cannot part the biases from the ionosphere with fewer. */
const FEWEST_SATELLITES = 4;
/** Below the first share of the usual amount there is a fault, which ends above the second. */
const FAULT_SHARE = 0.5;
const RECOVERED_SHARE = 0.6;
/** Epochs, of which all should come, are a warning below this share, and their fault ends only above it. */
const SOUND_EPOCH_SHARE = 0.8;
/** The usual count follows the sky, and far more slowly a fault: a lasting change becomes usual in a day or two. */
const TIME_CONSTANT_S = 3 * 3600;
const TIME_CONSTANT_IN_FAULT_S = 24 * 3600;

export const PORT_ADVICE =
  "another program, such as gpsd or ModemManager, may be reading the port, or the link is too slow";

const ANTENNA_ADVICE = "the antenna may be covered, damaged or jammed";
const WAITING = "waiting for orbits, a position and the first calibration";

const percent = (share: number): string => `${Math.round(100 * share)} %`;
const few = (count: number): string => (count === 0 ? "none" : `only ${count}`);
const isScarce = (count: number, of: number): boolean => count < Math.min(FEWEST_SATELLITES, of / 2);

function secondBand({ paired, tracked }: Sample): string {
  return `${few(paired)} of ${tracked} satellites have a second frequency; check the antenna, its cable and interference on L2 or L5`;
}

function uncalibrated({ calibrated, withDirection, reported, hasPosition }: Sample): string {
  const count = `${few(calibrated)} of ${reported} satellites have calibrated TEC`;
  if (withDirection >= reported * 0.75) return `${count}, because their arcs are too young; the signals keep breaking`;
  return hasPosition
    ? `${count}, because orbits are missing; enable the receiver's navigation messages, or give --nav`
    : `${count}, because there are no orbits or no position; enable the receiver's navigation messages, or give --nav and --position`;
}

export class Amount {
  problem?: string;
  /** A shortfall that is too small for a fault, or that has always been there. */
  warning?: string;
  /** The mean count of calibrated satellites. */
  usual?: number;
  private window: TimedSample[] = [];
  private lastTime = Number.NaN;
  private longestGapS = 0;
  private averagedS = 0;
  private startedAt?: number;
  private goodAt = Number.NEGATIVE_INFINITY;

  /** Whether it is too early to blame anything for missing calibration. */
  get isSettling(): boolean {
    return this.startedAt === undefined || Math.abs(this.lastTime - this.startedAt) < SETTLING_S;
  }

  /** Call it with each epoch. */
  follow(time: number, read: () => Sample): void {
    if (time < this.lastTime) this.window = [];
    this.longestGapS = Math.max(this.longestGapS, time - this.lastTime || 0);
    this.lastTime = time;
    this.startedAt ??= time;
    const sinceSampleS = time - (this.window.at(-1)?.time ?? Number.NEGATIVE_INFINITY);
    if (!(sinceSampleS >= SAMPLE_S)) return;
    const sample = { ...read(), time, longestGapS: this.longestGapS };
    this.window.push(sample);
    while (this.window.length > FEWEST_SAMPLES && time - this.window[0].time > WINDOW_S) this.window.shift();
    this.judge(sample);
    // A gap in the data says nothing of the sky.
    this.average(sample.calibrated, Math.min(sinceSampleS, 30));
    this.longestGapS = 0;
  }

  /** The receiver has been found again, and may need its time. */
  settleAgain(): void {
    this.startedAt = undefined;
  }

  /** The usual count of an earlier run. */
  restore(usual: number): void {
    this.usual = usual;
    this.averagedS = TIME_CONSTANT_S;
  }

  /** The hardware or the calibration is new. */
  forget(): void {
    this.settleAgain();
    this.usual = undefined;
    this.averagedS = 0;
  }

  private judge(sample: TimedSample): void {
    const [epochShare, satelliteShare] = this.problem
      ? [SOUND_EPOCH_SHARE, RECOVERED_SHARE]
      : [FAULT_SHARE, FAULT_SHARE];
    const shortfall = this.lostEpochs(epochShare) ?? this.lostSatellites(sample, satelliteShare);
    if (shortfall === undefined) this.goodAt = sample.time;
    this.problem = Math.abs(sample.time - this.goodAt) >= TOLERATED_S ? shortfall : undefined;
    this.warning = shortfall !== undefined || this.isSettling ? undefined : this.lesserShortfall(sample);
  }

  private lesserShortfall(sample: Sample): string | undefined {
    if (sample.paired < sample.tracked / 3) return secondBand(sample);
    return sample.calibrated < sample.reported / 2 ? uncalibrated(sample) : this.lostEpochs(SOUND_EPOCH_SHARE);
  }

  /** The longest gap is left out: an outage that is over has been reported, and is no steady loss. */
  private lostEpochs(leastShare: number): string | undefined {
    const [first, ...later] = this.window;
    const last = later.at(-1);
    if (!last) return undefined;
    const spanS = last.time - first.time - Math.max(...later.map(({ longestGapS }) => longestGapS));
    const steps = last.epochs - first.epochs - 1;
    const share = (steps * last.intervalS) / spanS;
    if (!(steps >= 2 && share < leastShare)) return undefined;
    const damaged = (last.skippedBytes - first.skippedBytes) / (last.bytes - first.bytes);
    const damage = damaged >= 0.05 ? `, and ${percent(damaged)} of its bytes are damaged` : "";
    return `only ${percent(share)} of the receiver's epochs arrive${damage}; ${PORT_ADVICE}`;
  }

  private lostSatellites(sample: Sample, leastShare: number): string | undefined {
    const { tracked, paired, reported, calibrated } = sample;
    if (isScarce(paired, tracked)) return secondBand(sample);
    if (isScarce(calibrated, reported)) return this.isSettling ? WAITING : uncalibrated(sample);
    if (tracked < FEWEST_SATELLITES && !this.isSettling)
      return `only ${tracked} satellites are tracked; ${ANTENNA_ADVICE}`;
    // One less, because a small count swings widely as satellites rise and set.
    if (this.usual === undefined || calibrated >= leastShare * this.usual - 1) return undefined;
    if (this.isSettling && !Number.isFinite(this.goodAt)) return WAITING;
    if (calibrated < reported / 2) return uncalibrated(sample);
    if (paired < tracked / 2) return secondBand(sample);
    return `only ${calibrated} satellites give TEC, of usually ${Math.round(this.usual)}; ${ANTENNA_ADVICE}`;
  }

  private average(calibrated: number, stepS: number): void {
    const isGood = this.goodAt === this.lastTime;
    if (isGood) this.averagedS = Math.min(this.averagedS + stepS, TIME_CONSTANT_S);
    else if (this.usual === undefined) return;
    const usual = this.usual ?? calibrated;
    this.usual = usual + ((calibrated - usual) * stepS) / (isGood ? this.averagedS : TIME_CONSTANT_IN_FAULT_S);
  }
}
