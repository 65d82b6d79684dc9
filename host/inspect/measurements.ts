// Runs a capture or an observation file through the pipeline, so that the verdict is what `replay` would find.
import type { Input } from "../files/input.js";
import type { DecoderSink } from "../model/decoder.js";
import { readOrbits } from "../pipeline/inputs.js";
import type { PipelineOptions } from "../pipeline/options.js";
import { Pipeline } from "../pipeline/pipeline.js";
import { fileSinkOf } from "../replay/feed.js";
import { FileStream } from "../replay/file-stream.js";
import { ArcSurvey } from "./arc-survey.js";
import { EpochSurvey } from "./epoch-survey.js";
import { OrbitSurvey } from "./orbit-survey.js";
import type { Findings, OnNotice, Verdict } from "./report.js";
import { noTec } from "./summary.js";

export interface MeasurementOptions extends Pick<PipelineOptions, "position" | "maskDeg"> {
  near?: number;
  orbitFiles: readonly Input[];
}

export async function inspectMeasurements(
  input: Input,
  { position, maskDeg, near, orbitFiles }: MeasurementOptions,
  onNotice: OnNotice,
): Promise<Findings> {
  const [epochs, arcs, orbits] = [new EpochSurvey(), new ArcSurvey(), new OrbitSurvey()];
  let clockSteps = 0;
  const prefix = `${input.name}: `;
  const onEvent = (kind: string, message: string): void => {
    if (kind === "clock step") clockSteps++;
    else
      onNotice({
        kind: kind === "damage" ? kind : "advice",
        message: message.startsWith(prefix) ? message.slice(prefix.length) : message,
      });
  };
  const pipeline = new Pipeline({ position, maskDeg, records: ["tec", "arc"], onEvent }, arcs);
  await readOrbits(orbitFiles, pipeline);
  const stream = new FileStream([input], surveying(fileSinkOf(pipeline), epochs, orbits), { near });
  for await (const _ of stream.steps());
  const last = pipeline.snapshot();
  pipeline.finish();
  const statistics = stream.capture?.statistics;
  return {
    receiver: last.receiver,
    position: last.position,
    ...epochs.findings(),
    clockSteps,
    frames: statistics?.frames,
    skippedBytes: statistics?.skippedBytes,
    badChecksums: statistics?.badChecksums,
    pairs: arcs.pairs(),
    orbits: orbits.systems(),
    account: pipeline.diagnosis.entries(),
    verdict: { ...verdictOf(pipeline, stream.silent[0]?.cause, arcs), readable: statistics?.frames.length !== 0 },
  };
}

function surveying(sink: DecoderSink, epochs: EpochSurvey, orbits: OrbitSurvey): DecoderSink {
  return {
    ...sink,
    onEpoch() {
      epochs.add(sink.epoch);
      sink.onEpoch();
    },
    onEphemeris(ephemeris) {
      orbits.add(ephemeris.satellite, ephemeris.toe);
      sink.onEphemeris(ephemeris);
    },
  };
}

function verdictOf(pipeline: Pipeline, whyNoEpochs: string | undefined, { rows, calibratedRows }: ArcSurvey): Verdict {
  if (rows === 0) return noTec(whyNoEpochs ?? pipeline.explainNoTec() ?? "it holds no measurements");
  const calibrated = calibratedRows > 0;
  const share = calibratedRows === rows ? "all" : calibratedRows;
  const remedy = pipeline.diagnosis.isSpaceborne
    ? "A receiver in orbit is not supported for that"
    : `Give orbits of this span with --nav${pipeline.position ? "" : ", and --position if no position comes of them"}`;
  const message = calibrated
    ? `${rows} records, ${share} of them calibrated`
    : `${rows} records, but uncalibrated: they have no direction. ${remedy}`;
  return { readable: true, tec: true, calibrated, message };
}
