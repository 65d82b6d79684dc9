// Everywhere that a live station's records go.
import type { Writable } from "node:stream";
import type { MqttSink } from "../../outputs/mqtt/sink.js";
import type { Pipeline } from "../../pipeline/pipeline.js";
import { type Batch, type BatchSink, NO_ROWS } from "../../records/batch.js";
import type { AlertRecord, RecordType } from "../../records/records.js";
import type { Settings } from "../../settings/table.js";
import type { StateFolder } from "../../state/folder.js";
import type { PipelineMemory } from "../../state/memory.js";
import type { ReportEvent } from "../../storage/errors.js";
import { Archiver } from "./archiver.js";
import { LineOutput } from "./line-output.js";

export interface OutputParts {
  settings: Settings;
  lines?: { output: Writable; onClosed(): void };
  viewer?: BatchSink;
  folder: StateFolder;
  pipeline: Pipeline;
  memory: PipelineMemory;
  report: ReportEvent;
}

export class Outputs implements BatchSink {
  lines?: LineOutput;
  mqtt?: MqttSink;
  archive?: Archiver;
  private viewer?: BatchSink;

  /** The lines and the archive get only the types in `records`. */
  constructor(
    private readonly records: readonly RecordType[],
    private readonly onAlert: (alert: AlertRecord) => void,
  ) {}

  /** The broker gets events and alerts whatever `--records` says: nobody else is there to read of them. */
  get published(): RecordType[] {
    return [...this.records, "event", "alert"];
  }

  async open({ settings, lines, viewer, folder, pipeline, memory, report }: OutputParts): Promise<void> {
    const { mqttUrl } = settings;
    this.viewer = viewer;
    if (lines) this.lines = new LineOutput(lines.output, settings, report, lines.onClosed);
    if (settings.archive) {
      const options = { ...settings, folder: folder.archive, startingState: memory.startingState, report };
      this.archive = new Archiver(options, () => pipeline.gpsTime);
    }
    if (mqttUrl === undefined) return;
    const { MqttSink } = await import("../../outputs/mqtt/sink.js");
    const live = { spoolFolder: folder.spool, liveAs: pipeline.station };
    this.mqtt = new MqttSink({ ...settings, ...live, mqttUrl, records: this.published, report });
  }

  write(batch: Batch): void {
    const { records } = this;
    const wanted = {
      ...batch,
      tec: records.includes("tec") ? batch.tec : NO_ROWS,
      zenith: records.includes("zenith") ? batch.zenith : undefined,
      others: batch.others.filter(({ type }) => records.includes(type)),
    };
    this.lines?.write(wanted);
    this.mqtt?.rename(batch.station);
    this.mqtt?.write(batch);
    this.archive?.write(wanted);
    this.viewer?.write(batch);
    for (const record of batch.others) if (record.type === "alert") this.onAlert(record);
  }
}
