// One stream, from its files to a file and a row of the summary for each of its days.

import type { CodeBias, EstimatedBias } from "../model/biases.js";
import { pairName, SYSTEM_LETTERS } from "../model/names.js";
import { DAY_S } from "../model/time.js";
import { readBiasFiles } from "../pipeline/inputs.js";
import type { Batch } from "../records/batch.js";
import { FinalSolution } from "../replay/final/solution.js";
import { provenanceOf } from "../replay/provenance.js";
import { DayFile, DayTally } from "./day-file.js";
import { DayNotes } from "./day-notes.js";
import { dayFileName } from "./folder.js";
import type { BatchOptions, DaySummary, Stream } from "./job.js";
import { dayOfFile } from "./plan.js";
import { StreamReader } from "./stream-reader.js";
import type { Measurements } from "./survey.js";

const BATCHES_PER_STEP = 64;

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
  private readonly notes = new Map<number, DayNotes>();
  /** The day that is being read. */
  private day: number;

  constructor(
    private readonly stream: Stream,
    private readonly options: BatchOptions,
    biases: CodeBias[],
  ) {
    this.day = dayOfFile(stream.files[0]);
    const onEvent = (kind: string, message: string): void => this.notesOf(this.day).warn(kind, message);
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
    const notesOn = (file: Measurements): DayNotes => this.notesOf(Math.max(dayOfFile(file), this.day));
    const reader = new StreamReader(stream, solution.pipeline, {
      onNotice: (file, { kind, message }) => notesOn(file).warn(kind, message),
      onFault: (file, message) => {
        notesOn(file).fault = message;
        notesOn(file).warn("damage", message);
      },
      onProgress: (gpsTime) => {
        this.notesOf(this.day).position = solution.pipeline.position;
        this.day = Math.max(Math.floor(gpsTime / DAY_S) || 0, this.day);
        onProgress(gpsTime);
      },
    });
    await reader.read(this.options.near);
    if (solution.hasRecords) {
      const biases = solution.solve();
      await this.writeDays();
      for (const row of this.rows.values()) row.receiverBiases = receiverBiasesText(biases.ofDay(row.day));
    }
    for (const day of stream.days) if (!this.rows.has(day)) this.rows.set(day, this.rowOf(day, new DayTally()));
    return [...this.rows.values()].sort((a, b) => a.day - b.day);
  }

  private notesOf(day: number): DayNotes {
    const notes = this.notes.get(day) ?? new DayNotes();
    this.notes.set(day, notes);
    return notes;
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
    const notes = this.notesOf(day);
    notes.position ??= this.solution.pipeline.position;
    const provenance = provenanceOf({ station: stream.station, position: notes.position }, input.name, options.text);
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

  private rowOf(day: number, tally: DayTally): DaySummary {
    const { station, files } = this.stream;
    const summary = this.notesOf(day).summary(tally, this.solution.pipeline.explainNoTec());
    return { station, day, ...summary, stream: dayOfFile(files[0]) };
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
