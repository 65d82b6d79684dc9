// What --state and --mqtt add to a replay. Their code is loaded only when they are given.
import { InputError } from "../model/errors.js";
import type { MqttSink } from "../outputs/mqtt/sink.js";
import type { Pipeline } from "../pipeline/pipeline.js";
import type { Settings } from "../settings/table.js";
import type { StateFolder } from "../state/folder.js";
import type { PipelineMemory } from "../state/memory.js";
import type { ReportEvent } from "../storage/errors.js";

export class ReplayExtras {
  mqtt?: MqttSink;
  private folder?: StateFolder;
  private memory?: PipelineMemory;

  async open(settings: Settings, pipeline: Pipeline, report: ReportEvent): Promise<void> {
    const { state, mqttUrl } = settings;
    if (state !== undefined) {
      this.folder = await (await import("../state/folder.js")).StateFolder.open(state, report);
      this.memory = new (await import("../state/memory.js")).PipelineMemory(this.folder, pipeline);
      this.memory.restore();
    }
    if (mqttUrl !== undefined) {
      const { MqttSink } = await import("../outputs/mqtt/sink.js");
      this.mqtt = new MqttSink({ ...settings, mqttUrl, spoolFolder: this.folder?.spool, report });
    }
  }

  /** After the last record. A replay that fails leaves the state as it was, so that it can be repeated. */
  async complete(): Promise<void> {
    await this.mqtt?.drain();
    if (this.memory && !(await this.memory.save())) {
      throw new InputError("the records are complete, but the state was not saved; give a --state that can be written");
    }
  }

  async close(): Promise<void> {
    await this.mqtt?.close();
    this.folder?.close();
  }
}
