// A live station: a source's bytes through the pipeline to every output, for as long as it is left alone.
import { hostname } from "node:os";
import type { Writable } from "node:stream";
import type { CodeBias } from "../../model/biases.js";
import type { LiveSource, SourceListener } from "../../model/source.js";
import { Archive } from "../../outputs/archive/archive.js";
import { openOrbits, readBiasFiles, readOrbits } from "../../pipeline/inputs.js";
import { Pipeline } from "../../pipeline/pipeline.js";
import { ReceiverDecoder } from "../../protocols/decoder.js";
import type { Settings } from "../../settings/table.js";
import { StateFolder } from "../../state/folder.js";
import { PipelineMemory } from "../../state/memory.js";
import type { ReportEvent } from "../../storage/errors.js";
import { LineOutput } from "./line-output.js";
import { Monitor } from "./monitor.js";
import { Outputs } from "./outputs.js";
import { RawRelay } from "./raw-relay.js";
import { SaveSchedule } from "./save-schedule.js";
import { Systemd } from "./systemd.js";

export interface StationOptions {
  settings: Settings & { state: string };
  source: LiveSource;
  /** Where the lines go, and what to do when their reader has gone. */
  lines?: { output: Writable; onClosed(): void };
  onEvent: ReportEvent;
}

const TICK_MS = 1_000;

export class Station implements SourceListener {
  readonly monitor: Monitor;
  private readonly pipeline: Pipeline;
  private readonly outputs: Outputs;
  private readonly memory: PipelineMemory;
  private readonly schedule = new SaveSchedule();
  private readonly systemd = new Systemd((message) => this.report("advice", message));
  private decoder: ReceiverDecoder;
  private relay?: RawRelay;
  private ticker?: NodeJS.Timeout;
  private stopped = false;

  /** Resolves once the source is being read. Throws only for what no waiting would mend. */
  static async start(options: StationOptions): Promise<Station> {
    const { settings } = options;
    const early: [kind: string, message: string][] = [];
    let report: ReportEvent = (...event) => early.push(event);
    const folder = await StateFolder.open(settings.state, (...event) => report(...event));
    try {
      const biases = await readBiasFiles(settings.bias, ({ kind, message }) => report(kind, message));
      const station = new Station(options, folder, biases);
      report = station.report;
      for (const event of early) report(...event);
      station.memory.restore();
      await readOrbits(await openOrbits(settings.nav), station.pipeline);
      await station.openOutputs();
      station.begin();
      return station;
    } catch (error) {
      folder.close();
      throw error;
    }
  }

  private constructor(
    private readonly options: StationOptions,
    private readonly folder: StateFolder,
    biases: CodeBias[],
  ) {
    const { settings } = options;
    const onEvent: ReportEvent = (kind, message) => {
      this.monitor.noteEvent(kind, message);
      options.onEvent(kind, message);
    };
    const records = [...settings.records, "event" as const];
    this.outputs = new Outputs(settings.records);
    this.pipeline = new Pipeline({ ...settings, records, biases, fallbackStation: hostname(), onEvent }, this.outputs);
    this.decoder = new ReceiverDecoder(this.pipeline, { near: settings.near });
    this.memory = new PipelineMemory(folder, this.pipeline);
    this.monitor = new Monitor(settings, this.pipeline, this.outputs, this.memory, () => this.decoder);
  }

  onBytes(chunk: Uint8Array): void {
    if (this.stopped) return;
    const { pipeline, outputs } = this;
    outputs.archive?.writeRaw(chunk);
    this.decoder.push(chunk);
    if (pipeline.epochs > 0) outputs.archive?.advance(pipeline.gpsTime);
    outputs.mqtt?.rename(pipeline.station);
    this.monitor.decoded(chunk.length);
  }

  onFound(description: string): void {
    this.monitor.flow.found(description);
    this.pipeline.event("receiver found", `receiver found: ${description}`);
  }

  onLost(cause: string): void {
    this.monitor.flow.lost(cause);
    this.pipeline.event("receiver lost", `no receiver: ${cause}`);
  }

  onWarning(message: string): void {
    this.pipeline.event("advice", message);
  }

  /** Saves everything. The reader of the lines comes last, since the caller will not wait for it for ever. */
  async stop(): Promise<void> {
    const closing = this.options.source.close();
    this.stopped = true;
    clearInterval(this.ticker);
    this.decoder.end();
    this.relay?.flush();
    this.pipeline.finish();
    const { mqtt, archive, lines } = this.outputs;
    await Promise.all([this.memory.save(), mqtt?.close(), archive?.close(), closing]);
    this.folder.close();
    await lines?.flush();
  }

  /** An output may report while it is being handed a batch, so the event waits until that is over. */
  private readonly report: ReportEvent = (kind, message) => queueMicrotask(() => this.pipeline.event(kind, message));

  private async openOutputs(): Promise<void> {
    const { settings, lines } = this.options;
    const { outputs, pipeline, folder, report } = this;
    const { mqttUrl, near } = settings;
    if (lines) outputs.lines = new LineOutput(lines.output, settings, report, lines.onClosed);
    if (settings.archive) {
      outputs.archive = new Archive({
        ...settings,
        folder: folder.archive,
        startingState: this.memory.startingState,
        report,
      });
    }
    if (mqttUrl === undefined) return;
    const { MqttSink } = await import("../../outputs/mqtt/sink.js");
    const records = [...settings.records, "event" as const];
    outputs.mqtt = new MqttSink({
      ...settings,
      mqttUrl,
      records,
      spoolFolder: folder.spool,
      liveAs: pipeline.station,
      report,
    });
    if (!settings.mqttRaw) return;
    this.relay = new RawRelay(outputs.mqtt, pipeline);
    this.decoder = new ReceiverDecoder(this.relay.sink, { near, onFrame: this.relay.onFrame });
  }

  private begin(): void {
    this.folder.answer = () => this.monitor.status();
    this.ticker = setInterval(() => this.tick(), TICK_MS);
    this.options.source.start(this);
    this.systemd.ready();
    this.tick();
  }

  private tick(): void {
    const { monitor } = this;
    monitor.tick();
    if (this.schedule.isDue(this.pipeline.gpsTime)) void this.memory.save();
    if (!monitor.flow.isStuck) this.systemd.feedWatchdog(monitor.flow.problem ?? "records are flowing");
  }
}
