// One stream, from its files to a file and a row of the summary for each of its days.
import type { CodeBias, EstimatedBias } from "../model/biases.js";
import { pairName, SYSTEM_LETTERS } from "../model/names.js";
import { DAY_S } from "../model/time.js";
import { readBiasFiles } from "../pipeline/inputs.js";
import type { Batch } from "../records/batch.js";
import { rounded } from "../records/table.js";
import { FinalSolution } from "../replay/final/solution.js";
import { provenanceOf } from "../replay/provenance.js";
import { DayFile, DayTally } from "./day-file.js";
import { dayFileName } from "./folder.js";
import type { BatchOptions, DaySummary, Stream } from "./job.js";
import { dayOfFile } from "./plan.js";
import { readStream } from "./stream-reader.js";

const MOST_WARNINGS_A_DAY = 3;
const BATCHES_PER_STEP = 64;
const NO_ORBITS = "no orbits or position cover this day, so its TEC is not calibrated. Add its navigation or SP3 file";

/** A worker serves one batch, and so one list of bias files. */
let publishedBiases: Promise<CodeBias[]> | undefined;

function receiverBiasesText(biases: readonly EstimatedBias[]): string {
  return biases
    .filter(({ satellite }) => satellite === undefined)
    .map(
      ({ system, signal, otherSignal, valueNs }) =>
        `${SYSTEM_LETTERS[system]}:${pairName(signal, otherSignal)}=${valueNs.toFixed(2)}`,
    )
    .join(" ");
}

class StreamRun {
  readonly solution: FinalSolution;
  private readonly rows = new Map<number, DaySummary>();
  private readonly warnings = new Map<number, Set<string>>();
  private readonly faults = new Map<number, string>();
  private fileDay: number;

  constructor(
    private readonly stream: Stream,
    private readonly options: BatchOptions,
    biases: CodeBias[],
  ) {
    this.fileDay = dayOfFile(stream.files[0]);
    const onEvent = (kind: string, message: string): void => void (kind === "clock step" || this.warn(message));
    this.solution = new FinalSolution({
      ...options.pipeline,
      records: [...options.records, "tec"],
      station: stream.station,
      biases,
      onEvent,
    });
  }

  async run(onProgress: (gpsTime: number) => void): Promise<DaySummary[]> {
    const { solution, stream } = this;
    await readStream(stream, solution.pipeline, this.options.near, {
      onFile: (file) => {
        this.fileDay = dayOfFile(file);
      },
      onFault: (message) => {
        this.faults.set(this.fileDay, message);
        this.warn(message);
      },
      onProgress,
    });
    if (solution.hasRecords) {
      const biases = solution.solve();
      await this.writeDays();
      for (const row of this.rows.values()) row.receiverBiases = receiverBiasesText(biases.ofDay(row.day));
    }
    for (const day of stream.days) if (!this.rows.has(day)) this.rows.set(day, this.rowOf(day, new DayTally()));
    return [...this.rows.values()].sort((a, b) => a.day - b.day);
  }

  private warn(message: string): void {
    const day = Math.max(this.fileDay, Math.floor(this.solution.pipeline.gpsTime / DAY_S) || 0);
    const known = this.warnings.get(day) ?? new Set<string>();
    this.warnings.set(
      day,
      known.size < MOST_WARNINGS_A_DAY ? known.add(message) : known.add("and more: replay the day to see all"),
    );
  }

  private async writeDays(): Promise<void> {
    const batches = this.solution.batches();
    let next = batches.next();
    let day = this.stream.days[0] - 1;
    while (!next.done) {
      // A record that is stamped just before midnight but comes after it stays with the later day.
      const dayOf = ({ gpsTime }: Batch): number => Math.max(Math.floor(gpsTime / DAY_S), day);
      day = dayOf(next.value);
      if (day >= this.stream.endDay) return;
      function* ofDay(): Generator<Batch> {
        for (; !next.done && dayOf(next.value) === day; next = batches.next()) yield next.value;
      }
      if (day >= this.stream.days[0]) await this.writeDay(day, ofDay());
      else for (const _ of ofDay());
    }
  }

  private async writeDay(day: number, batches: Iterable<Batch>): Promise<void> {
    const { stream, options } = this;
    const name = dayFileName(stream.stem, day, options.format);
    const input = stream.files.findLast((file) => dayOfFile(file) <= day) ?? stream.files[0];
    const provenance = provenanceOf(this.solution.pipeline, input.name, options.text);
    const file = stream.kept.includes(day) ? undefined : await DayFile.open(name, options, provenance);
    const tally = new DayTally();
    let count = 0;
    for (const batch of batches) {
      tally.add(batch);
      file?.write(batch);
      if (++count % BATCHES_PER_STEP === 0) await file?.ready();
    }
    // A day's file may end with the next day's first epoch, which makes no day.
    if (tally.epochs <= (stream.days.includes(day) ? 0 : 1)) return file?.discard();
    const refusal = await file?.publish();
    const row = this.rowOf(day, tally);
    this.rows.set(day, refusal ? { ...row, reason: row.reason ?? refusal } : { ...row, file: name });
  }

  private rowOf(day: number, { figures }: DayTally): DaySummary {
    const { position } = this.solution.pipeline;
    const nothing =
      "no satellite above the mask has two usable signals at an epoch on the interval. `tecsonde inspect` says what the files hold";
    const reason =
      figures.epochs === 0
        ? (this.faults.get(day) ?? nothing)
        : figures.medianSigma === undefined
          ? NO_ORBITS
          : undefined;
    return {
      station: this.stream.station,
      day,
      ...figures,
      ...(position && {
        latitude: rounded(position.latitudeDeg, 7),
        longitude: rounded(position.longitudeDeg, 7),
        height: rounded(position.heightM, 2),
      }),
      reason,
      warnings: [...(this.warnings.get(day) ?? [])].filter((warning) => warning !== reason).join(" | "),
      stream: dayOfFile(this.stream.files[0]),
    };
  }
}

export async function runStream(
  stream: Stream,
  options: BatchOptions,
  onProgress: (gpsTime: number) => void,
): Promise<DaySummary[]> {
  publishedBiases ??= readBiasFiles(options.bias, () => {});
  const run = new StreamRun(stream, options, await publishedBiases);
  return run.run(onProgress).finally(() => run.solution.close());
}
