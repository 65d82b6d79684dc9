// What the batch and its workers say to each other.
import type { PipelineOptions } from "../pipeline/options.js";
import type { RecordType } from "../records/records.js";
import type { Finding, Measurements, Orbits } from "./survey.js";

export interface BatchOptions {
  out: string;
  format: string;
  records: readonly RecordType[];
  bias: readonly string[];
  near?: number;
  /** Plain data, for each station's pipeline. */
  pipeline: Omit<PipelineOptions, "biases" | "orbits">;
  /** The options as a file records them. */
  text: string;
}

/** One station's files as one stream. Days count from the start of GPS time. */
export interface Stream {
  station: string;
  stem: string;
  files: Measurements[];
  /** By the day that they are first needed. */
  orbits: [day: number, files: Orbits[]][];
  /** The days that have files of their own and are to be written. The rest of the stream is their context. */
  days: number[];
  /** A file may reach into later days. Those before this one are written too. */
  endDay: number;
  /** Days whose files are there already. */
  kept: number[];
}

/** A row of the summary. */
export interface DaySummary {
  station: string;
  day: number;
  file?: string;
  start?: string;
  end?: string;
  epochs: number;
  satellites: number;
  medianSigma?: number;
  receiverBiases?: string;
  latitude?: number;
  longitude?: number;
  height?: number;
  /** Why the day has no calibrated TEC. */
  reason?: string;
  warnings?: string;
  /** The first of them, if it means lost data or doubtful numbers. */
  seriousWarning?: string;
  /** The day on which its stream began. Arcs are numbered within a stream. */
  stream: number;
}

export type Job = { options: BatchOptions } & ({ paths: string[] } | { stream: Stream });
export type Answer = { findings: Finding[] } | { days: DaySummary[] } | { failure: string } | { gpsTime: number };
