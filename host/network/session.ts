// What a run from files and a live run share: the hub with its state folder, its broker and its IONEX file.

import { IonexFile } from "../outputs/ionex/file.js";
import type { MqttSink } from "../outputs/mqtt/sink.js";
import type { Batch, BatchSink } from "../records/batch.js";
import type { RecordType } from "../records/records.js";
import type { Settings } from "../settings/table.js";
import type { StateFolder } from "../state/folder.js";
import type { ReportEvent } from "../storage/errors.js";
import { FileFeeds } from "./file-feeds.js";
import { Hub } from "./hub.js";
import { chooseBase, type ListedStation } from "./list/stations.js";
import type { TomographyMemory } from "./memory.js";

export interface SessionOptions {
  readonly stations: readonly ListedStation[];
  readonly settings: Settings;
  /** An event about a station has that station's name at the start of its message. */
  readonly onEvent: ReportEvent;
}

export const isLive = (stations: readonly ListedStation[]): boolean =>
  stations.some(({ source }) => source.kind !== "file");

export class Session {
  readonly hub: Hub;
  readonly ionex?: IonexFile;
  mqtt?: MqttSink;
  memory?: TomographyMemory;
  private folder?: StateFolder;
  /** A live hub's broker gets `event` records whatever --records says: nobody else is there to read of trouble. */
  private readonly records: readonly RecordType[];

  constructor(
    private readonly options: SessionOptions,
    private readonly lines: BatchSink,
  ) {
    const { stations, settings, onEvent } = options;
    const [latitudeDeg, longitudeDeg] = settings.voxelsDeg;
    this.records = isLive(stations) ? [...settings.networkRecords, "event"] : settings.networkRecords;
    this.hub = new Hub(
      {
        ...settings,
        stations,
        base: chooseBase(stations, settings.base),
        records: this.records,
        grid: { latitudeDeg, longitudeDeg, heightsKm: settings.layersKm },
        onMap: settings.ionex === undefined ? undefined : (map) => this.ionex?.add(map),
        onEvent,
      },
      { write: (batch) => this.write(batch) },
    );
    if (settings.ionex === undefined) return;
    const references = stations.filter(({ positionM }) => positionM).length;
    const description = { region: this.hub.mapper.region, intervalS: settings.mapIntervalS, stations: references };
    this.ionex = new IonexFile(settings.ionex, description, isLive(stations), this.report);
  }

  /** For what concerns the hub itself. An output may report while it is handed a batch, so the event waits. */
  readonly report: ReportEvent = (kind, message) => queueMicrotask(() => this.hub.report(kind, message));

  /** Opens the files, the state and the broker, so that what is wrong with any of them is said at the start. */
  async open(): Promise<FileFeeds> {
    const { settings, stations } = this.options;
    const { state, mqttUrl } = settings;
    const files = await FileFeeds.open(this.hub, settings.nav, settings.near);
    if (state !== undefined) {
      this.folder = await (await import("../state/folder.js")).StateFolder.open(state, this.report);
      if (settings.tomography) this.memory = new (await import("./memory.js")).TomographyMemory(this.folder, this.hub);
    }
    if (mqttUrl !== undefined) {
      const { MqttSink } = await import("../outputs/mqtt/sink.js");
      const { records, report } = this;
      const liveAs = isLive(stations) ? (settings.hubName ?? `hub-${this.hub.baseName}`) : undefined;
      this.mqtt = new MqttSink({ ...settings, mqttUrl, records, liveAs, report, spoolFolder: this.folder?.spool });
    }
    return files;
  }

  async close(): Promise<void> {
    this.ionex?.save();
    await Promise.all([this.memory?.save(), this.mqtt?.close()]);
    this.folder?.close();
  }

  private write(batch: Batch): void {
    const wanted = this.options.settings.networkRecords;
    this.mqtt?.write(batch);
    this.lines.write(
      wanted === this.records ? batch : { ...batch, others: batch.others.filter(({ type }) => wanted.includes(type)) },
    );
  }
}
