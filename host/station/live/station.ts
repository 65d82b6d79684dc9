// A live station: a source's bytes through the pipeline to every output, for as long as it is left alone.

import { hostname } from "node:os";
import type { Writable } from "node:stream";
import type { CodeBias } from "../../model/biases.js";
import type { DecoderSink } from "../../model/decoder.js";
import type { LiveSource, SourceListener } from "../../model/source.js";
import { utcText } from "../../model/time.js";
import { recordsFor } from "../../outputs/lines/formats.js";
import { openOrbits, readBiasFiles, readOrbits, withNotices } from "../../pipeline/inputs.js";
import { Pipeline } from "../../pipeline/pipeline.js";
import { ReceiverDecoder } from "../../protocols/decoder.js";
import type { FrameRole } from "../../protocols/framing/frame.js";
import type { BatchSink } from "../../records/batch.js";
import type { AlertRecord, RecordType } from "../../records/records.js";
import { recordOf } from "../../records/table.js";
import { HEALTH } from "../../records/tables/health.js";
import type { Settings } from "../../settings/table.js";
import { StateFolder } from "../../state/folder.js";
import { PipelineMemory } from "../../state/memory.js";
import type { ReportEvent } from "../../storage/errors.js";
import { Monitor } from "../health/monitor.js";
import { Verdict } from "../health/verdict.js";
import { Outputs } from "./outputs.js";
import { RawRelay } from "./raw-relay.js";
import { SaveSchedule } from "./save-schedule.js";
import { Systemd } from "./systemd.js";

export interface StationOptions {
  settings: Settings & { state: string };
  source: LiveSource;
  /** Where the lines go, and what to do when their reader has gone. */
  lines?: { output: Writable; onClosed(): void };
  /** Gets every record that a page shows, whatever `--records` says. */
  viewer?: BatchSink;
  /** Hears alerts too. */
  onEvent: ReportEvent;
}

const TICK_MS = 1_000;
const REPAIR_TICKS = 10;
const VIEWED: readonly RecordType[] = ["tec", "zenith", "scint", "health"];

export class Station implements SourceListener {
  readonly monitor: Monitor;
  private readonly verdict: Verdict;
  private readonly pipeline: Pipeline;
  private readonly outputs: Outputs;
  private readonly memory: PipelineMemory;
  private readonly systemd = new Systemd((message) => this.report("advice", message));
  /** Of the alerts in force. */
  private readonly alertKinds = new Set<string>();
  private schedule = new SaveSchedule();
  /** Made once the outputs are open, since some of them want its frames. */
  private decoder!: ReceiverDecoder;
  private relay?: RawRelay;
  private ticker?: NodeJS.Timeout;
  private ticks = 0;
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
      await station.outputs.open({ ...options, folder, pipeline: station.pipeline, memory: station.memory, report });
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
    const { settings, viewer } = options;
    const outputs = new Outputs(recordsFor(settings.format, settings.records), (alert) => this.onAlert(alert));
    const records = [...outputs.published, ...(viewer ? VIEWED : [])];
    const pipeline = new Pipeline(
      {
        ...settings,
        records,
        scintIsOptional: !outputs.published.includes("scint"),
        biases,
        fallbackStation: hostname(),
        onEvent: this.log,
      },
      outputs,
    );
    const memory = new PipelineMemory(folder, pipeline);
    const decoder = () => this.decoder;
    const setsRate = settings.configure && !settings.source?.includes("://");
    const verdict = new Verdict(pipeline, decoder, { ...settings, setsRate }, this.report);
    this.monitor = new Monitor({ settings, folder, pipeline, outputs, memory, verdict, decoder });
    this.outputs = outputs;
    this.pipeline = pipeline;
    this.memory = memory;
    this.verdict = verdict;
  }

  onBytes(chunk: Uint8Array): void {
    if (this.stopped) return;
    const { archive, mqtt } = this.outputs;
    archive?.received(chunk);
    this.decoder.push(chunk);
    archive?.decoded();
    mqtt?.rename(this.pipeline.station);
    this.monitor.decoded(chunk.length);
  }

  onFound(description: string): void {
    this.verdict.found(description);
    this.pipeline.event("receiver found", `receiver found: ${description}`);
  }

  onLost(cause: string): void {
    this.verdict.lost(cause);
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

  private readonly log: ReportEvent = (kind, message) => {
    this.monitor.noteEvent(kind, message);
    this.options.onEvent(kind, message);
  };

  private onAlert(alert: AlertRecord): void {
    const { alertKinds } = this;
    if (alert.state === "start") alertKinds.add(alert.kind);
    else alertKinds.delete(alert.kind);
    this.log("alert", alert.message);
    this.outputs.archive?.thinner?.setAlert(alertKinds.size > 0);
  }

  private makeDecoder(): ReceiverDecoder {
    const { pipeline, outputs } = this;
    const { near, mqttRaw } = this.options.settings;
    const thinner = outputs.archive?.thinner;
    const relay = mqttRaw && outputs.mqtt ? new RawRelay(outputs.mqtt, pipeline) : undefined;
    this.relay = relay;
    const sink: DecoderSink = {
      ...(relay?.sink ?? withNotices(pipeline, (notice) => pipeline.onNotice(notice))),
      onEpoch: () => {
        pipeline.onEpoch();
        this.verdict.onEpoch();
      },
    };
    const onFrame = (frame: Uint8Array, role: FrameRole, tagS?: number): void => {
      relay?.onFrame(frame, role);
      thinner?.add(frame, role, tagS);
    };
    return new ReceiverDecoder(sink, { near, onFrame: (relay ?? thinner) && onFrame });
  }

  private begin(): void {
    const { usual } = this.memory;
    if (usual?.maskDeg === this.options.settings.maskDeg) this.verdict.amount.restore(usual.sats);
    this.decoder = this.makeDecoder();
    this.folder.answer = () => this.monitor.status();
    this.folder.reset = () => this.reset();
    this.ticker = setInterval(() => this.tick(), TICK_MS);
    this.options.source.start(this);
    this.systemd.ready();
    this.tick();
  }

  /** The archive begins new files, which replay as a cold start. */
  private async reset(): Promise<void> {
    this.pipeline.relearn("a reset was asked for", true);
    this.schedule = new SaveSchedule();
    await Promise.all([this.memory.forget(), this.outputs.archive?.close()]);
  }

  private tick(): void {
    const { verdict, memory } = this;
    verdict.tick();
    const sats = verdict.amount.usual;
    memory.usual = sats === undefined ? undefined : { sats, maskDeg: this.options.settings.maskDeg };
    this.monitor.tick();
    this.recordSilence();
    this.outputs.archive?.thinner?.releaseOld();
    if (this.schedule.isDue(this.pipeline.gpsTime) || memory.needsFirstSave) void memory.save();
    if (++this.ticks % REPAIR_TICKS === 0) void this.folder.repair();
    if (!verdict.flow.isStuck) this.systemd.feedWatchdog(verdict.problem ?? "calibrated TEC is flowing");
  }

  /** Health records matter most when no epoch comes to time them, so the host's clock carries the last time on. */
  private recordSilence(): void {
    const { pipeline } = this;
    const { silenceS } = this.verdict.flow;
    if (silenceS === undefined) return;
    const gpsTime = Math.floor(pipeline.gpsTime + silenceS);
    const readings = pipeline.health.followSilence(gpsTime);
    if (readings) pipeline.addRecord((station) => recordOf(HEALTH, { station, time: utcText(gpsTime), ...readings }));
  }
}
