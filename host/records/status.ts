// What a running station says of itself: the answer of its status socket (docs/troubleshooting.md).
import type { AlertRecord, HealthRecord, TecRecord } from "./records.js";

export const STATUS_VERSION = 1;

export interface ReceiverStatus {
  /** Where the bytes come from, once that is known. It holds no secret. */
  source?: string;
  connected: boolean;
  model?: string;
  firmware?: string;
  rateHz?: number;
  bytes: number;
  skippedBytes: number;
  epochs: number;
  /** Seconds of the host's clock since the last byte, and since the last epoch that gave TEC. */
  byteAgeS?: number;
  dataAgeS?: number;
}

export interface BrokerStatus {
  url: string;
  connected: boolean;
  problem?: string;
  /** Compressed, as it lies in the spool. */
  backlogBytes: number;
  droppedRecords: number;
}

export interface CalibrationStatus {
  cal: "self" | "published";
  /** The median of the satellites' `sigma`. */
  sigma: number;
  /** The run began from a stored calibration. */
  restored: boolean;
}

export type SatelliteStatus = Omit<TecRecord, "type" | "station" | "time">;

/** An alert in force, with the time of its start and its peak so far. */
export type ActiveAlert = Omit<AlertRecord, "type" | "station" | "state">;

export type HealthReadings = Omit<HealthRecord, "type" | "station" | "time">;

export interface StatusPosition {
  lat: number;
  lon: number;
  /** Metres above the ellipsoid. */
  height: number;
  origin: "code" | "fix" | "declared" | "user";
}

export interface StatusEvent {
  /** Absent before the first epoch. */
  time?: string;
  ageS: number;
  kind: string;
  message: string;
}

/** The part that is also retained on the broker. */
export interface Health {
  /** Calibrated TEC is flowing, at about the usual amount. */
  healthy: boolean;
  /** Why it is not. */
  problem?: string;
  /** What else needs attention. */
  warnings: string[];
  station: string;
  /** Of the last epoch. */
  time?: string;
  uptimeS: number;
  /** The version of tecsonde. */
  software: string;
  /** Those with TEC and those with calibrated TEC, both 0 while the last epoch is stale, and the usual count of the latter. */
  sats: number;
  calibratedSats: number;
  usualSats?: number;
  position?: StatusPosition;
  alerts: ActiveAlert[];
  health: Partial<HealthReadings>;
  receiver: ReceiverStatus;
  zenith?: { vtec: number; sigma: number; klobucharVtec?: number };
  calibration?: CalibrationStatus;
  broker?: BrokerStatus;
  disk: { freeBytes?: number; archiving: boolean; problem?: string };
}

export interface StationStatus extends Health {
  version: number;
  satellites: SatelliteStatus[];
  /** Zenith TEC, oldest first, with null for a step without any. */
  history: { stepS: number; vtec: (number | null)[] };
  events: StatusEvent[];
}
