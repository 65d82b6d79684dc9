// Runs a capture or an observation file through the pipeline, so that the verdict is what `replay` would find.
import { createFileDecoder } from "../files/decoders.js";
import { decodeWhole, type Input } from "../files/input.js";
import type { Decoder, DecoderSink } from "../model/decoder.js";
import { readOrbits, withNotices } from "../pipeline/inputs.js";
import { Pipeline, type PipelineOptions } from "../pipeline/pipeline.js";
import { ReceiverDecoder } from "../protocols/decoder.js";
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
  const onEvent = (kind: string, message: string): void => {
    if (kind === "clock step") clockSteps++;
    else onNotice({ kind: kind === "damage" ? kind : "advice", message });
  };
  const pipeline = new Pipeline({ position, maskDeg, records: ["tec", "arc"], onEvent }, arcs);
  await readOrbits(orbitFiles, pipeline);
  const sink = surveying(withNotices(pipeline, onNotice), epochs, orbits);
  const decoder = input.kind === "capture" ? new ReceiverDecoder(sink, { near }) : createFileDecoder(input.kind, sink);
  await decodeWhole(input, decoder, onNotice);
  const last = pipeline.snapshot();
  pipeline.finish();
  const stream = decoder instanceof ReceiverDecoder ? decoder.statistics : undefined;
  return {
    receiver: last.receiver,
    position: last.position,
    ...epochs.findings(),
    clockSteps,
    frames: stream?.frames,
    skippedBytes: stream?.skippedBytes,
    badChecksums: stream?.badChecksums,
    pairs: arcs.pairs(),
    orbits: orbits.systems(),
    verdict: { ...verdictOf(pipeline, decoder, arcs), readable: stream?.frames.length !== 0 },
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

function verdictOf(pipeline: Pipeline, decoder: Decoder, { rows, calibratedRows }: ArcSurvey): Verdict {
  if (rows === 0) return noTec(decoder.explainNoEpochs() ?? pipeline.explainNoTec() ?? "it holds no measurements");
  const calibrated = calibratedRows > 0;
  const share = calibratedRows === rows ? "all" : calibratedRows;
  const remedy = `Give orbits of this span with --nav${pipeline.snapshot().position ? "" : ", and --position if no position comes of them"}`;
  const message = calibrated
    ? `${rows} records, ${share} of them calibrated`
    : `${rows} records, but uncalibrated: they have no direction. ${remedy}`;
  return { readable: true, tec: true, calibrated, message };
}
