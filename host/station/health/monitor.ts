// Gathers how a live station is, for its status socket and its retained topic.
import { utcText } from "../../model/time.js";
import type { Pipeline, Snapshot } from "../../pipeline/pipeline.js";
import { packageVersion } from "../../platform/package.js";
import type { ReceiverDecoder } from "../../protocols/decoder.js";
import {
  type CalibrationStatus,
  type Health,
  STATUS_VERSION,
  type StationStatus,
  type StatusPosition,
} from "../../records/status.js";
import { rounded } from "../../records/table.js";
import type { Settings } from "../../settings/table.js";
import type { StateFolder } from "../../state/folder.js";
import type { PipelineMemory } from "../../state/memory.js";
import { freeBytes } from "../../storage/space.js";
import type { Outputs } from "../live/outputs.js";
import { RecentEvents, ZenithHistory } from "./recent.js";
import { type Verdict, withoutNumbers } from "./verdict.js";

/** Health goes to the broker when it changes, and otherwise this often. */
const REFRESH_MS = 60_000;

export interface StationParts {
  settings: Settings;
  folder: StateFolder;
  pipeline: Pipeline;
  outputs: Outputs;
  memory: PipelineMemory;
  verdict: Verdict;
  decoder(): ReceiverDecoder;
}

function positionOf({ position }: Snapshot): StatusPosition | undefined {
  if (!position) return undefined;
  const { latitudeDeg, longitudeDeg, heightM, origin } = position;
  return { lat: rounded(latitudeDeg, 6), lon: rounded(longitudeDeg, 6), height: rounded(heightM, 1), origin };
}

export class Monitor {
  private readonly software = packageVersion();
  private readonly history = new ZenithHistory();
  private readonly events = new RecentEvents();
  private readonly startedAt = performance.now();
  private refreshedAt = Number.NEGATIVE_INFINITY;
  private published = "";
  private relearnings = 0;

  constructor(private readonly parts: StationParts) {}

  noteEvent(kind: string, message: string): void {
    const { pipeline, verdict } = this.parts;
    this.events.add(kind, message, pipeline.epochs > 0 ? utcText(pipeline.gpsTime) : undefined);
    if (kind === "alert") this.published = "";
    // A bias that jumps does not make fewer satellites usual: a damaged cable can cause both.
    if (pipeline.relearnings === this.relearnings) return;
    this.relearnings = pipeline.relearnings;
    verdict.amount.forget();
  }

  decoded(byteCount: number): void {
    const { pipeline, verdict } = this.parts;
    verdict.flow.decoded(byteCount);
    this.history.follow(pipeline.gpsTime, () => this.snapshot().zenith?.vtec);
  }

  tick(): void {
    const { pipeline, outputs, verdict } = this.parts;
    const state = withoutNumbers([verdict.problem, ...this.warnings()].join("\n"));
    const summary = [pipeline.station, outputs.mqtt?.connected, state].join("\n");
    if (summary === this.published && performance.now() - this.refreshedAt < REFRESH_MS) return;
    this.published = summary;
    this.refreshedAt = performance.now();
    outputs.mqtt?.setHealth(this.health(this.snapshot()));
  }

  status(): StationStatus {
    const snapshot = this.snapshot();
    return {
      version: STATUS_VERSION,
      ...this.health(snapshot),
      satellites: snapshot.satellites.map(({ type, station, time, ...satellite }) => satellite),
      history: this.history.status,
      events: this.events.status,
    };
  }

  /** Without an old epoch's satellites, and without a zenith that no satellite supports. */
  private snapshot(): Snapshot {
    const snapshot = this.parts.pipeline.snapshot();
    const satellites = this.parts.verdict.flow.isFresh ? snapshot.satellites : [];
    const isMeasured = satellites.some(({ stec }) => stec !== undefined);
    return { ...snapshot, satellites, zenith: isMeasured ? snapshot.zenith : undefined };
  }

  private health(snapshot: Snapshot): Health {
    const { station, time, satellites, receiver, zenith } = snapshot;
    const { settings, outputs, verdict, decoder } = this.parts;
    const { problem, flow, amount } = verdict;
    const { model, firmware } = receiver;
    return {
      healthy: problem === undefined,
      problem,
      warnings: this.warnings(),
      station,
      time,
      uptimeS: Math.round((performance.now() - this.startedAt) / 1000),
      software: this.software,
      sats: satellites.length,
      calibratedSats: satellites.filter(({ stec }) => stec !== undefined).length,
      usualSats: amount.usual && Math.round(amount.usual),
      position: positionOf(snapshot),
      alerts: flow.isFresh ? snapshot.alerts.map(({ type, station, state, ...alert }) => alert) : [],
      health: verdict.readings,
      receiver: { ...flow.status, model, firmware, skippedBytes: decoder().statistics.skippedBytes },
      zenith: zenith && { vtec: zenith.vtec, sigma: zenith.sigma, klobucharVtec: zenith.klobucharVtec },
      calibration: this.calibration(satellites),
      broker: outputs.mqtt?.status,
      disk: { freeBytes: this.freeBytes(), archiving: settings.archive, problem: this.diskProblems()[0] },
    };
  }

  private calibration(satellites: Snapshot["satellites"]): CalibrationStatus | undefined {
    const sigmas = satellites.flatMap(({ sigma }) => sigma ?? []).sort((a, b) => a - b);
    if (sigmas.length === 0) return undefined;
    const cal = satellites.some((satellite) => satellite.cal === "published") ? "published" : "self";
    const restored = this.parts.memory.hadCalibration && this.relearnings === 0;
    return { cal, sigma: sigmas[sigmas.length >> 1], restored };
  }

  private freeBytes(): number | undefined {
    try {
      return freeBytes(this.parts.folder.path);
    } catch {
      return undefined;
    }
  }

  private diskProblems(): string[] {
    const { outputs, memory, folder } = this.parts;
    const troubles = [outputs.archive?.folder.trouble, memory.file.trouble, folder.trouble];
    return [outputs.mqtt?.diskProblem, ...troubles.map((trouble) => trouble?.problem)].flatMap((text) => text ?? []);
  }

  private warnings(): string[] {
    const { lines, mqtt } = this.parts.outputs;
    const broker = mqtt?.connected ? "the broker" : "no connection to the broker";
    const others = [mqtt?.problem && `${broker}: ${mqtt.problem}`, lines?.trouble.problem];
    return [...this.parts.verdict.warnings.texts, ...others.flatMap((text) => text ?? []), ...this.diskProblems()];
  }
}
