// Whether records are flowing, and if not, at which step they stop. Only ages come from the host's clock.

import type { Pipeline } from "../../pipeline/pipeline.js";
import type { ReceiverStatus } from "../../records/status.js";

const SHORTEST_TIMEOUT_S = 10;
const TIMEOUT_EPOCHS = 2.5;
/** The source gives up a silent link long before this. If it has not, it is stuck. */
const STUCK_AFTER_S = 300;

/** A count, and when it last grew. */
class Progress {
  count = 0;
  private at = Number.NEGATIVE_INFINITY;

  get ageS(): number {
    return (performance.now() - this.at) / 1000;
  }

  /** For the status: to a tenth of a second, and absent where it never grew. */
  get shownAgeS(): number | undefined {
    return this.count > 0 ? Math.round(this.ageS * 10) / 10 : undefined;
  }

  reach(count: number): void {
    if (count === this.count) return;
    this.count = count;
    this.at = performance.now();
  }
}

export class Flow {
  private source?: string;
  /** Why the source is down. */
  private loss: string | undefined = "looking for the receiver";
  private readonly connections = new Progress();
  private readonly bytes = new Progress();
  private readonly epochs = new Progress();
  private readonly tec = new Progress();
  private readonly rows = new Progress();
  /** The last few steps of GNSS time. The shortest is the receiver's interval, since a gap only lengthens one. */
  private stepsS: number[] = [];
  private gpsTime = Number.NaN;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly settings: { rateHz: number; intervalS: number },
    private readonly explainNoEpochs: () => string | undefined,
  ) {}

  /** A source that is down is being looked for, which is all that a restart could do. */
  get isStuck(): boolean {
    return this.loss === undefined && Math.min(this.bytes.ageS, this.connections.ageS) > STUCK_AFTER_S;
  }

  /** Whether the last epoch's TEC still describes the sky. */
  get isFresh(): boolean {
    return this.loss === undefined && this.tec.ageS <= this.timeoutS;
  }

  /** How long epochs have stayed away, once that is too long. */
  get silenceS(): number | undefined {
    const { count, ageS } = this.epochs;
    return count > 0 && ageS > this.timeoutS ? ageS : undefined;
  }

  /** Why no records flow. */
  get problem(): string | undefined {
    if (this.loss !== undefined) return `no receiver: ${this.loss}`;
    const { timeoutS } = this;
    // The first report may be a whole --interval away.
    const reportAgeS = this.rows.count > 0 ? this.rows.ageS : this.connections.ageS;
    const reports = reportAgeS <= timeoutS + this.settings.intervalS;
    if (this.tec.ageS <= timeoutS) {
      return reports ? undefined : "no satellite is reported; check --mask, --interval and the position";
    }
    if (this.connections.ageS <= timeoutS) return "waiting for the first TEC from the receiver";
    if (this.bytes.ageS > timeoutS)
      return "the receiver has fallen silent; check its cable and power, and that no other program reads its port";
    if (this.epochs.ageS > timeoutS) {
      return this.explainNoEpochs() ?? "the receiver sends bytes but no measurements; check the antenna and its cable";
    }
    return this.pipeline.explainNoTec() ?? "no satellite has code and phase on two frequencies; check the antenna";
  }

  get status(): Omit<ReceiverStatus, "skippedBytes"> {
    return {
      source: this.source,
      connected: this.loss === undefined,
      rateHz: this.intervalS && Number((1 / this.intervalS).toPrecision(2)),
      bytes: this.bytes.count,
      epochs: this.epochs.count,
      byteAgeS: this.bytes.shownAgeS,
      dataAgeS: this.tec.shownAgeS,
    };
  }

  found(source: string): void {
    this.source = source;
    this.loss = undefined;
    this.connections.reach(this.connections.count + 1);
  }

  lost(cause: string): void {
    this.loss = cause;
  }

  /** Call it once the pipeline has had these bytes. */
  decoded(byteCount: number): void {
    const { epochs, tecEpochs, reportedRows, gpsTime } = this.pipeline;
    const stepS = (gpsTime - this.gpsTime) / (epochs - this.epochs.count);
    if (stepS > 0) this.stepsS = [...this.stepsS.slice(-2), stepS];
    this.gpsTime = gpsTime;
    this.bytes.reach(this.bytes.count + byteCount);
    this.epochs.reach(epochs);
    this.tec.reach(tecEpochs);
    this.rows.reach(reportedRows);
  }

  private get timeoutS(): number {
    return Math.max(SHORTEST_TIMEOUT_S, TIMEOUT_EPOCHS * (this.intervalS ?? 1 / this.settings.rateHz));
  }

  private get intervalS(): number | undefined {
    return this.stepsS.length > 0 ? Math.min(...this.stepsS) : undefined;
  }
}
