// Judges a live station's health, and makes an event of every change.
import { MEAS_SATELLITE } from "../../../assembly/contract/layout.js";
import type { Epoch } from "../../model/epoch.js";
import type { Pipeline } from "../../pipeline/pipeline.js";
import type { ReceiverDecoder } from "../../protocols/decoder.js";
import type { HealthReadings } from "../../records/status.js";
import type { ReportEvent } from "../../storage/errors.js";
import { Amount, PORT_ADVICE, type Sample } from "./amount.js";
import { Board } from "./board.js";
import { Flow } from "./flow.js";
import { hardwareFaults, Warnings } from "./warnings.js";

const READ_BOARD_MS = 10_000;
/** A Septentrio takes the nearest rate that it has. */
const SLOWER_THAN_ASKED = 1.3;
/** A stream that has been slower than before for this long is meant to be. */
const RATE_MEMORY_MS = 86_400_000;
const WRONG_POSITION =
  "the measurements contradict --position, so directions and TEC are wrong; correct it or leave it out";

export interface VerdictOptions {
  rateHz: number;
  intervalS: number;
  /** Whether the receiver was told to send at `rateHz`. */
  setsRate: boolean;
}

/** Counts change from one moment to the next, while the cause stays. */
export const withoutNumbers = (text: string): string => text.replace(/\b\d+(\.\d+)?\b/g, "");

function satelliteCount(epoch: Epoch): number {
  const satellites = new Set<number>();
  for (let index = 0; index < epoch.count; index++) satellites.add(epoch.values[epoch.offset(index) + MEAS_SATELLITE]);
  return satellites.size;
}

export class Verdict {
  readonly flow: Flow;
  readonly amount = new Amount();
  readonly warnings: Warnings;
  private sampled?: Sample;
  /** What the last event said, and the causes told since the station was last healthy. */
  private wasHealthy = false;
  private readonly toldCauses = new Set<string>();
  private fastest = { intervalS: Number.POSITIVE_INFINITY, at: 0 };
  private boardReadAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly decoder: () => ReceiverDecoder,
    private readonly options: VerdictOptions,
    private readonly report: ReportEvent,
    private readonly board = new Board(),
  ) {
    this.flow = new Flow(pipeline, options, () => this.explainNoEpochs());
    this.warnings = new Warnings(report);
    if (options.setsRate) pipeline.health.askedIntervalS = 1 / options.rateHz;
  }

  /** Why calibrated TEC does not flow as usual. */
  get problem(): string | undefined {
    const position = this.pipeline.isPositionContradicted ? WRONG_POSITION : undefined;
    const problem = this.flow.problem ?? position ?? this.amount.problem;
    if (problem === undefined) return undefined;
    const faults = hardwareFaults(this.pipeline.receiverHealth, this.flow.isFresh);
    const cause = faults["the antenna fault"] || faults["the jamming"];
    return cause ? `${cause}, and ${problem}` : problem;
  }

  get readings(): Partial<HealthReadings> {
    const { readings } = this.pipeline.health;
    return this.flow.isFresh ? readings : { ...readings, epochShare: undefined };
  }

  /** Call it once the pipeline has had an epoch. */
  onEpoch(): void {
    if (this.pipeline.epochs > 0) this.amount.follow(this.pipeline.gpsTime, this.sample);
  }

  found(source: string): void {
    this.flow.found(source);
    this.amount.settleAgain();
  }

  /** What the receiver last said of itself no longer holds. */
  lost(cause: string): void {
    this.flow.lost(cause);
    this.pipeline.onHealth({ temperatureC: undefined, antenna: undefined, jamming: undefined, spoofing: undefined });
  }

  /** Call it every second. */
  tick(): void {
    this.followBoard();
    const shortfall = this.flow.isFresh && this.amount.warning;
    this.warnings.update({
      ...hardwareFaults(this.readings, this.flow.isFresh),
      "the shortfall": shortfall,
      "the low rate": this.options.setsRate ? this.lowRate() : this.fallenRate(),
    });
    this.tellChange();
  }

  private followBoard(): void {
    this.board.poll();
    if (performance.now() - this.boardReadAt < READ_BOARD_MS) return;
    this.boardReadAt = performance.now();
    const readings = this.board.read();
    this.pipeline.health.readBoard = () => readings;
  }

  private lowRate(): string | undefined {
    const { rateHz } = this.options;
    const { intervalS } = this.pipeline.health;
    if (this.amount.isSettling || !(intervalS * rateHz > SLOWER_THAN_ASKED)) return undefined;
    const [sent, asked] = [1 / intervalS, rateHz].map((hertz) => Number(hertz.toPrecision(2)));
    return `epochs come at ${sent} Hz, not at the ${asked} Hz of --rate; the receiver or its link cannot keep up`;
  }

  /** A steady loss of epochs looks like a slower receiver after some minutes. */
  private fallenRate(): string | undefined {
    const { intervalS } = this.pipeline.health;
    if (this.amount.isSettling || Number.isNaN(intervalS)) return undefined;
    const now = performance.now();
    const isAsBefore = intervalS <= SLOWER_THAN_ASKED * this.fastest.intervalS;
    if (isAsBefore || now - this.fastest.at > RATE_MEMORY_MS) this.fastest = { intervalS, at: now };
    if (this.fastest.at === now) return undefined;
    const [sent, before] = [intervalS, this.fastest.intervalS].map((seconds) => Number((1 / seconds).toPrecision(2)));
    return `epochs come at ${sent} Hz, and came at ${before} Hz before; ${PORT_ADVICE}`;
  }

  private tellChange(): void {
    const { problem, wasHealthy, toldCauses } = this;
    this.wasHealthy = problem === undefined;
    if (problem === undefined) {
      if (!wasHealthy) this.report("healthy", "healthy: calibrated TEC is flowing");
      toldCauses.clear();
      return;
    }
    // A start is no change of health, and a lost receiver has an event of its own.
    const isWaiting = problem.startsWith("waiting") || !this.flow.status.connected;
    const cause = withoutNumbers(problem);
    if (wasHealthy || !(isWaiting || toldCauses.has(cause))) {
      toldCauses.add(cause);
      this.report("unhealthy", `not healthy: ${problem}`);
    }
  }

  private explainNoEpochs(): string | undefined {
    const { bytes, skippedBytes } = this.decoder().statistics;
    const { sampled } = this;
    const isDamaged = sampled && skippedBytes - sampled.skippedBytes > (bytes - sampled.bytes) / 4;
    return isDamaged ? `the receiver's frames arrive in pieces; ${PORT_ADVICE}` : this.decoder().explainNoEpochs();
  }

  private readonly sample = (): Sample => {
    const { pipeline } = this;
    const { satellites, position } = pipeline.snapshot();
    const { bytes, skippedBytes } = this.decoder().statistics;
    this.sampled = {
      epochs: pipeline.epochs,
      bytes,
      skippedBytes,
      intervalS: pipeline.health.intervalS,
      tracked: satelliteCount(pipeline.epoch),
      paired: pipeline.pairedCount,
      reported: satellites.length,
      withDirection: satellites.filter(({ el }) => el !== undefined).length,
      calibrated: satellites.filter(({ stec }) => stec !== undefined).length,
      hasPosition: position !== undefined,
    };
    return this.sampled;
  };
}
