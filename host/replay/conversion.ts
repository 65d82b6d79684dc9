// Captures to a RINEX writer, as one stream.
import type { Input } from "../files/input.js";
import type { RinexWriter } from "../outputs/rinex/writer.js";
import { withNotices } from "../pipeline/inputs.js";
import { TimeGuard } from "../pipeline/time-guard.js";
import { FileStream } from "./file-stream.js";
import { Thinning } from "./thinning.js";

export interface ConversionOptions {
  near?: number;
  intervalS?: number;
  /** A day's file is closed when the next day begins, so time must not go back. */
  isDaily: boolean;
}

export class Conversion {
  readonly stream: FileStream;
  /** The epochs that were read, before any was left out. */
  epochs = 0;
  private readonly guard?: TimeGuard;

  constructor(inputs: readonly Input[], writer: RinexWriter, { near, intervalS, isDaily }: ConversionOptions) {
    const thinning = intervalS ? new Thinning(intervalS) : undefined;
    const write = (): void => {
      if (isDaily && writer.epoch.time <= writer.lastTime) writer.onDropped("out of order", "", 1);
      else if (thinning?.takes(writer.epoch) ?? true) writer.onEpoch();
    };
    const onWild = (): void => writer.onNotice({ kind: "damage", message: "one epoch with a stray time was skipped" });
    const { onDropped } = writer;
    this.guard = isDaily ? new TimeGuard(writer.epoch, true, { onSound: write, onWild, onDropped }) : undefined;
    const onEpoch = (): void => {
      this.epochs++;
      if (this.guard) this.guard.offer();
      else write();
    };
    const onStationChange = (): void => {
      this.guard?.release();
      writer.onStationChange();
    };
    const sink = { ...withNotices(writer, (notice) => writer.onNotice(notice)), onEpoch, onStationChange };
    this.stream = new FileStream(inputs, sink, { near });
  }

  async *steps(): AsyncGenerator<void> {
    yield* this.stream.steps();
    this.guard?.release();
    this.stream.notices.close();
  }
}
