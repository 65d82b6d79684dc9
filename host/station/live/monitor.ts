// Gathers how a live station is, for its status socket and its retained topic.

import { utcText } from "../../model/time.js";
import type { Pipeline, Snapshot } from "../../pipeline/pipeline.js";
import { packageVersion } from "../../platform/package.js";
import type { ReceiverDecoder } from "../../protocols/decoder.js";
import { type CalibrationStatus, type Health, STATUS_VERSION, type StationStatus } from "../../records/status.js";
import type { Settings } from "../../settings/table.js";
import type { PipelineMemory } from "../../state/memory.js";
import { freeBytes } from "../../storage/space.js";
import { Flow } from "./flow.js";
import type { Outputs } from "./outputs.js";
import { RecentEvents, ZenithHistory } from "./recent.js";

/** Health goes to the broker when it changes, and otherwise this often. */
const REFRESH_MS = 60_000;

export class Monitor {
  readonly flow: Flow;
  private readonly history = new ZenithHistory();
  private readonly events = new RecentEvents();
  private readonly startedAt = performance.now();
  private refreshedAt = Number.NEGATIVE_INFINITY;
  private lastVerdict = "";

  constructor(
    private readonly settings: Settings & { state: string },
    private readonly pipeline: Pipeline,
    private readonly outputs: Outputs,
    private readonly memory: PipelineMemory,
    private readonly decoder: () => ReceiverDecoder,
  ) {
    this.flow = new Flow(pipeline, settings, () => decoder().explainNoEpochs());
  }

  noteEvent(kind: string, message: string): void {
    this.events.add(kind, message, this.pipeline.epochs > 0 ? utcText(this.pipeline.gpsTime) : undefined);
  }

  decoded(byteCount: number): void {
    this.flow.decoded(byteCount);
    this.history.follow(this.pipeline.gpsTime, () => this.pipeline.snapshot().zenith?.vtec);
  }

  tick(): void {
    const verdict = [this.pipeline.station, this.outputs.mqtt?.connected, this.flow.problem, ...this.warnings()].join(
      "\n",
    );
    if (verdict === this.lastVerdict && performance.now() - this.refreshedAt < REFRESH_MS) return;
    this.lastVerdict = verdict;
    this.refreshedAt = performance.now();
    this.outputs.mqtt?.setHealth(this.health(this.pipeline.snapshot()));
  }

  status(): StationStatus {
    const snapshot = this.pipeline.snapshot();
    return {
      version: STATUS_VERSION,
      ...this.health(snapshot),
      satellites: snapshot.satellites.map(({ type, station, time, ...satellite }) => satellite),
      history: this.history.status,
      events: this.events.status,
    };
  }

  private health({ station, time, satellites, receiver, zenith }: Snapshot): Health {
    const { problem } = this.flow;
    const { model, firmware } = receiver;
    return {
      healthy: problem === undefined,
      problem,
      warnings: this.warnings(),
      station,
      time,
      uptimeS: Math.round((performance.now() - this.startedAt) / 1000),
      software: packageVersion(),
      sats: satellites.length,
      calibratedSats: satellites.filter(({ stec }) => stec !== undefined).length,
      alerts: [],
      health: {},
      receiver: { ...this.flow.status, model, firmware, skippedBytes: this.decoder().statistics.skippedBytes },
      zenith: zenith && { vtec: zenith.vtec, sigma: zenith.sigma, klobucharVtec: zenith.klobucharVtec },
      calibration: this.calibration(satellites),
      broker: this.outputs.mqtt?.status,
      disk: { freeBytes: this.freeBytes(), archiving: this.settings.archive, problem: this.diskProblems()[0] },
    };
  }

  private calibration(satellites: Snapshot["satellites"]): CalibrationStatus | undefined {
    const sigmas = satellites.flatMap(({ sigma }) => sigma ?? []).sort((a, b) => a - b);
    if (sigmas.length === 0) return undefined;
    const cal = satellites.some((satellite) => satellite.cal === "published") ? "published" : "self";
    return { cal, sigma: sigmas[sigmas.length >> 1], restored: this.memory.startingState !== undefined };
  }

  private freeBytes(): number | undefined {
    try {
      return freeBytes(this.settings.state);
    } catch {
      return undefined;
    }
  }

  private diskProblems(): string[] {
    const { archive, mqtt } = this.outputs;
    return [mqtt?.diskProblem, archive?.trouble.problem, this.memory.file.trouble.problem].flatMap(
      (text) => text ?? [],
    );
  }

  private warnings(): string[] {
    const { lines, mqtt } = this.outputs;
    const broker = mqtt?.connected ? "the broker" : "no connection to the broker";
    const others = [mqtt?.problem && `${broker}: ${mqtt.problem}`, lines?.trouble.problem];
    return [...others.flatMap((text) => text ?? []), ...this.diskProblems()];
  }
}
