// One station's day on its way to its file, and the figures of its row in the summary.
import { once } from "node:events";
import { createWriteStream, renameSync, rmSync, type WriteStream } from "node:fs";
import { join } from "node:path";
import { ROW_SATELLITE, ROW_SIGMA, ROW_STRIDE } from "../../assembly/contract/layout.js";
import { InputError } from "../model/errors.js";
import type { Provenance, RecordWriter } from "../outputs/record-writer.js";
import { openWriter } from "../outputs/writers.js";
import { type Batch, NO_ROWS } from "../records/batch.js";
import { describeFileError } from "../storage/errors.js";
import { workFolder } from "./folder.js";
import type { BatchOptions, DaySummary } from "./job.js";

const SIGMA_STEP_TEC = 0.01;
const SIGMA_STEPS = 20_000;
const MOST_WAITING_BYTES = 2 ** 20;

export class DayTally {
  epochs = 0;
  private start?: string;
  private end?: string;
  private readonly satellites = new Set<number>();
  private readonly sigmas = new Uint32Array(SIGMA_STEPS);
  private calibrated = 0;
  private rows = 0;

  add({ time, tec: { values, count } }: Batch): void {
    if (count === 0) return;
    this.epochs++;
    this.rows += count;
    this.start ??= time;
    this.end = time;
    for (let row = 0; row < count * ROW_STRIDE; row += ROW_STRIDE) {
      this.satellites.add(values[row + ROW_SATELLITE]);
      if (Number.isNaN(values[row + ROW_SIGMA])) continue;
      this.sigmas[Math.min(Math.round(values[row + ROW_SIGMA] / SIGMA_STEP_TEC), SIGMA_STEPS - 1)]++;
      this.calibrated++;
    }
  }

  get calibratedShare(): number {
    return this.calibrated / this.rows;
  }

  get figures(): Pick<DaySummary, "start" | "end" | "epochs" | "satellites" | "medianSigma"> {
    let below = 0;
    const median = this.sigmas.findIndex((count) => {
      below += count;
      return 2 * below > this.calibrated;
    });
    const medianSigma = median < 0 ? undefined : Number((median * SIGMA_STEP_TEC).toFixed(2));
    return { start: this.start, end: this.end, epochs: this.epochs, satellites: this.satellites.size, medianSigma };
  }
}

export class DayFile {
  static async open(name: string, options: BatchOptions, provenance: () => Provenance): Promise<DayFile> {
    const draft = join(workFolder(options.out), `${name}.part`);
    // `flush` puts the bytes on the disk before the name, in case the power fails.
    const output = createWriteStream(draft, { flush: true, highWaterMark: MOST_WAITING_BYTES }).on("error", () => {});
    const writer = await openWriter(output, options.format, options.records, provenance);
    return new DayFile(
      join(options.out, name),
      draft,
      output,
      writer,
      options.records.includes("tec") || options.format === "cmn",
    );
  }

  private constructor(
    private readonly path: string,
    private readonly draft: string,
    private readonly output: WriteStream,
    private readonly writer: RecordWriter,
    private readonly holdsTec: boolean,
  ) {}

  write(batch: Batch): void {
    this.writer.write(this.holdsTec ? batch : { ...batch, tec: NO_ROWS });
  }

  ready(): Promise<void> {
    return this.guarded(() => this.writer.ready());
  }

  /** Resolves to the reason, if the format has no room for this day's records. */
  async publish(): Promise<string | undefined> {
    let refusal: string | undefined;
    await this.guarded(async () => {
      await this.writer.finish().catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        refusal = error.message;
      });
      await once(this.output.end(), "close");
      if (refusal === undefined) renameSync(this.draft, this.path);
    });
    rmSync(this.draft, { force: true });
    return refusal;
  }

  async discard(): Promise<void> {
    if (!this.output.closed) await new Promise<void>((resolve) => this.output.destroy().once("close", resolve));
    rmSync(this.draft, { force: true });
  }

  private async guarded(step: () => Promise<void>): Promise<void> {
    try {
      if (this.output.errored) throw this.output.errored;
      await step();
    } catch (error) {
      await this.discard();
      throw new InputError(`cannot write ${this.path}: ${describeFileError(this.output.errored ?? error)}`);
    }
  }
}
