// The library: the pipeline of `tecsonde replay` and `tecsonde run` for other Node programs. See docs/library.md.

import type { AlertThresholds } from "./core/weather-core.js";
import { gpsTimeOf } from "./model/time.js";
import type { PipelineOptions } from "./pipeline/options.js";
import { Pipeline } from "./pipeline/pipeline.js";
import { ReceiverDecoder } from "./protocols/decoder.js";
import { type BatchSink, recordsOf } from "./records/batch.js";
import { type OutputRecord, STATION_RECORD_TYPES } from "./records/records.js";
import { Replay } from "./replay/replay.js";

export { InputError } from "./model/errors.js";
export type {
  AlertRecord,
  ArcRecord,
  EventRecord,
  HealthRecord,
  OutputRecord,
  ScintRecord,
  TecRecord,
  ZenithRecord,
} from "./records/records.js";

export interface Options
  extends Pick<
    PipelineOptions,
    | "station"
    | "position"
    | "maskDeg"
    | "intervalS"
    | "records"
    | "onEvent"
    | "nominalTime"
    | "onAlert"
    | keyof AlertThresholds
  > {
  /** A day near the start, for RTCM that carries no date. */
  date?: Date;
}

export interface ReplayOptions extends Options {
  /** Paths of RINEX navigation or SP3 files. */
  nav?: readonly string[];
  /** Paths of Bias-SINEX, .DCB or IONEX files. */
  bias?: readonly string[];
  /** The solution after the fact: every record rests on the whole input, and comes once that is read. */
  final?: boolean;
  /** A path for the learned biases, as Bias-SINEX. */
  writeBias?: string;
}

function collecting(records: OutputRecord[]): BatchSink {
  return { write: (batch) => records.push(...recordsOf(batch)) };
}

/** Programs in plain JavaScript can pass anything. */
function checked<Given extends Options>(options: Given): Given {
  const {
    position = { latitudeDeg: 0, longitudeDeg: 0, heightM: 0 },
    maskDeg = 0,
    intervalS = 0,
    records = [],
  } = options;
  const ranges = [
    ["position.latitudeDeg", position.latitudeDeg, -90, 90],
    ["position.longitudeDeg", position.longitudeDeg, -180, 360],
    ["position.heightM", position.heightM, -1000, 100_000],
    ["maskDeg", maskDeg, 0, 90],
    ["intervalS", intervalS, 0, 86400],
  ] as const;
  for (const [name, value, least, most] of ranges) {
    if (!(typeof value === "number" && value >= least && value <= most))
      throw new RangeError(`${name} must be a number from ${least} to ${most}, not ${value}`);
  }
  if (!records.every((type) => STATION_RECORD_TYPES.includes(type)))
    throw new RangeError(`records must be among ${STATION_RECORD_TYPES.join(", ")}`);
  return options;
}

function nearOf({ date }: Options): number | undefined {
  return date && gpsTimeOf(date);
}

/** The records of logged files, read in order as one stream. Throws an InputError if no TEC can come of them. */
export async function* replay(
  files: string | readonly string[],
  options: ReplayOptions = {},
): AsyncGenerator<OutputRecord> {
  const records: OutputRecord[] = [];
  const run = await Replay.open([files].flat(), checked(options), collecting(records));
  for await (const _ of run.steps({ near: nearOf(options) })) yield* records.splice(0);
}

/** Turns a receiver's bytes (UBX, SBF or RTCM 3) into records as they arrive. */
export class TecDecoder {
  private readonly records: OutputRecord[] = [];
  private readonly pipeline: Pipeline;
  private readonly decoder: ReceiverDecoder;

  constructor(options: Options = {}) {
    this.pipeline = new Pipeline(checked(options), collecting(this.records));
    this.decoder = new ReceiverDecoder(this.pipeline, { near: nearOf(options) });
  }

  /** The records of the epochs that these bytes complete. A chunk may end anywhere. */
  push(chunk: Uint8Array): OutputRecord[] {
    this.decoder.push(chunk);
    return this.records.splice(0);
  }

  /** Ends the stream and its arcs, and gives the last records. */
  end(): OutputRecord[] {
    this.decoder.end();
    this.pipeline.finish();
    return this.records.splice(0);
  }
}
