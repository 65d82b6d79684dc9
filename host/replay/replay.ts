// Logged files to records, for the command and the library alike.
import type { Input } from "../files/input.js";
import type { Notice } from "../model/decoder.js";
import { openOrbits, openReplayInputs, readBiasFiles, readOrbits, stationNameOf } from "../pipeline/inputs.js";
import type { PipelineOptions } from "../pipeline/options.js";
import { Pipeline } from "../pipeline/pipeline.js";
import type { BatchSink } from "../records/batch.js";
import { checkBiasPath, writeBiasFile } from "./bias-file.js";
import { type FeedOptions, feedPipeline } from "./feed.js";
import type { DailyBiases } from "./final/daily-biases.js";
import { Smoothing } from "./final/smoothing.js";
import { FinalSolution } from "./final/solution.js";

export interface ReplayOptions extends PipelineOptions {
  nav?: readonly string[];
  bias?: readonly string[];
  final?: boolean;
  writeBias?: string;
}

export interface Step {
  gpsTime: number;
  /** False while the solution after the fact is still reading. */
  writing: boolean;
}

const BATCHES_PER_STEP = 64;

export class Replay {
  readonly pipeline: Pipeline;
  private readonly solution?: FinalSolution;
  /** For the biases of a replay whose records are live ones. */
  private readonly smoothing?: Smoothing;

  /** Opens every file, so that a wrong one is refused before any record is written. */
  static async open(paths: readonly string[], options: ReplayOptions, sink: BatchSink): Promise<Replay> {
    const { nav = [], bias = [], writeBias } = options;
    const onNotice = ({ kind, message }: Notice): void => options.onEvent?.(kind, message);
    const { measurements, orbits, biasFiles } = await openReplayInputs(paths, onNotice);
    orbits.unshift(...(await openOrbits(nav)));
    const biases = await readBiasFiles(bias, onNotice, biasFiles);
    if (writeBias !== undefined) checkBiasPath(writeBias, [...paths, ...nav, ...bias]);
    return new Replay(
      measurements,
      orbits,
      { ...options, biases, fallbackStation: stationNameOf(measurements[0]) },
      sink,
    );
  }

  private constructor(
    readonly measurements: readonly Input[],
    private readonly orbits: readonly Input[],
    private readonly options: ReplayOptions,
    private readonly sink: BatchSink,
  ) {
    if (options.final) this.solution = new FinalSolution(options);
    else if (options.writeBias !== undefined) this.smoothing = new Smoothing();
    this.pipeline =
      this.solution?.pipeline ?? new Pipeline({ ...options, journalSink: this.smoothing?.journalSink }, sink);
  }

  /** Pauses after each step, so that the caller can wait for its outputs. Throws if no TEC came of the files. */
  async *steps(feeding: FeedOptions): AsyncGenerator<Step> {
    const { pipeline, solution } = this;
    try {
      await readOrbits(this.orbits, pipeline);
      try {
        for await (const _ of feedPipeline(this.measurements, pipeline, solution ? { near: feeding.near } : feeding))
          yield { gpsTime: pipeline.gpsTime, writing: !solution };
      } finally {
        pipeline.finish();
      }
      const biases = solution?.solve() ?? this.smoothing?.run();
      let count = 0;
      for (const batch of solution?.batches() ?? []) {
        if (feeding.stepBytes || ++count % BATCHES_PER_STEP === 0) yield { gpsTime: batch.gpsTime, writing: true };
        this.sink.write(batch);
      }
      yield { gpsTime: pipeline.gpsTime, writing: true };
      if (biases) this.writeBiases(biases);
    } finally {
      solution?.close();
      this.smoothing?.close();
    }
  }

  private writeBiases(biases: DailyBiases): void {
    const { writeBias, onEvent = () => {} } = this.options;
    if (writeBias !== undefined) writeBiasFile(writeBias, biases, onEvent);
  }
}
