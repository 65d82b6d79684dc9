// RINEX files that follow each other without overlap, read a little ahead so that several lanes can be merged.
import { MEAS_SATELLITE } from "../../assembly/contract/layout.js";
import { deafSink } from "../files/decoders.js";
import type { Input } from "../files/input.js";
import type { DecoderSink, Notice, ReceiverInfo } from "../model/decoder.js";
import type { OnDropped } from "../model/drops.js";
import { InputError } from "../model/errors.js";
import { systemOf } from "../model/names.js";
import { FileStream } from "../replay/file-stream.js";
import { withChunks } from "./inputs.js";
import type { Measurements } from "./survey.js";

export interface OpenFile {
  file: Measurements;
  input: Input;
}

export interface LaneEpoch {
  time: number;
  values: Float64Array;
  /** A bit for each system in it. */
  systems: number;
  receiver: ReceiverInfo;
}

export interface LaneListener {
  onNotice(file: Measurements, notice: Notice): void;
  onFault(file: Measurements, message: string): void;
  onDropped: OnDropped;
}

const GAP_STEPS = 2.5;
const SLOWEST_STEP_S = 300;

export class Lane {
  /** The epochs that are read and not yet taken. */
  readonly ahead: LaneEpoch[] = [];
  /** What the headers say, each with the last time before it. They count only once the lane's epochs are used. */
  private readonly headers: [after: number, (sink: DecoderSink) => void][] = [];
  private readonly inputs: Input[] = [];
  private readonly stream: FileStream;
  private readonly steps: AsyncGenerator<void>;
  private receiver: ReceiverInfo = {};
  private readTime = Number.NEGATIVE_INFINITY;
  private ended = false;
  private taken?: LaneEpoch;
  private stepS = SLOWEST_STEP_S;
  /** The file that is being read. */
  file: Measurements;

  /** It takes the first of `waiting`, and at a file's end the next if that begins later. */
  constructor(
    private readonly waiting: OpenFile[],
    private readonly listener: LaneListener,
  ) {
    this.file = waiting[0].file;
    this.takeFile();
    const later = (deliver: (sink: DecoderSink) => void): void => void this.headers.push([this.readTime, deliver]);
    const sink: DecoderSink = {
      ...deafSink(),
      onEpoch: () => this.keep(sink),
      onHeader: (facts) => later((target) => target.onHeader?.(facts)),
      onPosition: (positionM, origin) => later((target) => target.onPosition(positionM, origin)),
      onLeapSeconds: (count) => later((target) => target.onLeapSeconds(count)),
      onStationChange: () => later((target) => target.onStationChange()),
      onReceiver: (info) => {
        this.receiver = { ...this.receiver, ...info };
        later((target) => target.onReceiver(info));
      },
      onNotice: (notice) => listener.onNotice(this.file, notice),
      onDropped: listener.onDropped,
    };
    this.stream = new FileStream(this.inputs, sink, {});
    this.steps = this.stream.steps();
  }

  /** Two epochs ahead show whether the first has a stray time. */
  get needsReading(): boolean {
    return !this.ended && this.ahead.length < 2;
  }

  async read(): Promise<void> {
    try {
      this.ended = Boolean((await this.steps.next()).done);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.listener.onFault(this.file, error.message);
      this.ended = true;
    }
    if (this.ended) this.stream.notices.close();
  }

  /** The epoch that speaks for the lane at this time: its next one, or its last if there is no gap between them. */
  coverAt(time: number, toleranceS: number): LaneEpoch | undefined {
    const { ahead, taken } = this;
    if (ahead[0].time <= time + toleranceS) return ahead[0];
    return taken && ahead[0].time - taken.time <= GAP_STEPS * this.stepS ? taken : undefined;
  }

  take(): void {
    const epoch = this.ahead.shift();
    if (epoch && this.ahead.length > 0 && this.ahead[0].time > epoch.time)
      this.stepS = Math.min(this.stepS, this.ahead[0].time - epoch.time);
    this.taken = epoch;
  }

  /** Hands on the headers that came before the next epoch. */
  introduce(sink: DecoderSink): void {
    while (this.headers.length > 0 && this.headers[0][0] < this.ahead[0].time) this.headers.shift()?.[1](sink);
  }

  private keep({ epoch }: DecoderSink): void {
    let systems = 0;
    for (let index = 0; index < epoch.count; index++)
      systems |= 1 << systemOf(epoch.values[epoch.offset(index) + MEAS_SATELLITE]);
    this.readTime = epoch.time;
    this.ahead.push({
      time: epoch.time,
      values: epoch.values.slice(0, epoch.offset(epoch.count)),
      systems,
      receiver: this.receiver,
    });
  }

  private takeFile(): void {
    const [{ file, input }] = this.waiting.splice(0, 1);
    const begin = (): void => {
      this.file = file;
    };
    const end = (): void => {
      if (this.waiting[0]?.file.start >= this.readTime) this.takeFile();
    };
    this.inputs.push(withChunks(input, begin, end));
  }
}
