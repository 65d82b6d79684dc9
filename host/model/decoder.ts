// What every decoder, of a receiver's stream or of a text file, says to whoever listens.

import type { OnDropped } from "./drops.js";
import type { Epoch } from "./epoch.js";
import type { HeaderFacts } from "./header-facts.js";
import type { ReceiverHealth } from "./health.js";
import type { Ephemeris, Klobuchar, OrbitSample, Vector } from "./orbits.js";

export interface ReceiverInfo {
  marker?: string;
  model?: string;
  serial?: string;
  firmware?: string;
  antenna?: string;
}

export interface Notice {
  /** `damage`: something was skipped. `advice`: the input is sound, but the user should change something. */
  kind: "damage" | "advice";
  /** Names the place (byte or line) and the cause. */
  message: string;
}

/** `fix` is the receiver's own solution and may move. `declared` is a header's or a base station's word. */
export type PositionOrigin = "fix" | "declared";

export interface DecoderSink {
  /** The buffer to fill. It is the decoder's from `begin` until `onEpoch`. */
  readonly epoch: Epoch;
  /** `epoch` is complete and has at least one measurement. */
  onEpoch(): void;
  onEphemeris(ephemeris: Ephemeris): void;
  onOrbitSample(sample: OrbitSample): void;
  /** `time`, where the input has one, is when the coefficients were in force. */
  onKlobuchar(coefficients: Klobuchar, time?: number): void;
  /** GPS minus UTC, only when it came from the satellites and is not a receiver's default. */
  onLeapSeconds(count: number): void;
  /** The antenna's ECEF position. */
  onPosition(positionM: Vector, origin: PositionOrigin): void;
  /** Members that are left out keep their earlier value. */
  onReceiver(info: ReceiverInfo): void;
  /** Members that are left out keep their earlier value; one that is given as undefined is no longer known. */
  onHealth?(health: ReceiverHealth): void;
  /** The stream now comes from another station: nothing continues across this point. */
  onStationChange(): void;
  onNotice(notice: Notice): void;
  onDropped?: OnDropped;
  /** Comes before a file's `onReceiver` and `onPosition`. */
  onHeader?(facts: HeaderFacts): void;
}

/** Takes bytes in chunks that may end anywhere. What it reports depends on the bytes alone, never on the chunks. */
export interface Decoder {
  /** The chunk may be overwritten once this returns. */
  push(chunk: Uint8Array): void;
  end(): void;
  /** Why no epoch came, and what to do about it, where the decoder can tell. */
  explainNoEpochs(): string | undefined;
}
