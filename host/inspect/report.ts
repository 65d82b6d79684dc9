// What `inspect` finds, and the shape of its --json. docs/inputs.md gives each member's meaning.
import type { StationPosition } from "../core/station-core.js";
import type { Kind } from "../files/kind.js";
import type { Notice, ReceiverInfo } from "../model/decoder.js";
import type { AccountEntry } from "../pipeline/account.js";
import type { FrameCount } from "../protocols/framing/census.js";

/** UTC, as in records. */
export interface Span {
  start: string;
  end: string;
  seconds: number;
}

export interface SystemSignals {
  system: string;
  satellites: number;
  /** Each signal's counts of codes and phases, and its mean dB-Hz. */
  signals: { signal: string; codes: number; phases: number; cn0?: number }[];
}

export interface PairQuality {
  system: string;
  signals: string;
  satellites: number;
  arcs: number;
  /** Found or flagged, the repaired ones included. */
  slips: number;
  repaired: number;
  mp1?: number;
  mp2?: number;
}

export interface SystemOrbits {
  system: string;
  satellites: number;
  records: number;
}

export interface SystemBiases {
  system: string;
  satellites: number;
  stations: number;
  signals: string[];
}

export interface Verdict {
  /** Whether the file holds GNSS data of any kind that can be read. */
  readable: boolean;
  tec: boolean;
  calibrated: boolean;
  message: string;
}

export interface Findings {
  receiver?: ReceiverInfo;
  position?: StationPosition;
  span?: Span;
  epochs?: number;
  intervalSeconds?: number;
  gaps?: number;
  longestGapSeconds?: number;
  clockSteps?: number;
  frames?: FrameCount[];
  skippedBytes?: number;
  badChecksums?: number;
  systems?: SystemSignals[];
  pairs?: PairQuality[];
  orbits?: SystemOrbits[];
  account?: AccountEntry[];
  klobuchar?: boolean;
  biases?: SystemBiases[];
  verdict: Verdict;
}

export interface Report extends Findings {
  file: string;
  kind: Kind;
  format?: string;
  bytes: number;
  packing: readonly string[];
  damage: string[];
  advice: string[];
}

export type OnNotice = (notice: Notice) => void;
