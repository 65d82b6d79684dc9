// Everywhere that a live station's records go.

import type { Archive } from "../../outputs/archive/archive.js";
import { LineEncoder } from "../../outputs/lines/encoder.js";
import type { MqttSink } from "../../outputs/mqtt/sink.js";
import type { Batch, BatchSink } from "../../records/batch.js";
import type { RecordType } from "../../records/records.js";
import type { LineOutput } from "./line-output.js";

export class Outputs implements BatchSink {
  lines?: LineOutput;
  mqtt?: MqttSink;
  archive?: Archive;
  private readonly json = new LineEncoder();

  /** The broker gets `event` records whatever `records` says: nobody else is there to read of trouble. */
  constructor(private readonly records: readonly RecordType[]) {}

  write(batch: Batch): void {
    const wanted = { ...batch, others: batch.others.filter(({ type }) => this.records.includes(type)) };
    this.lines?.write(wanted);
    this.mqtt?.rename(batch.station);
    this.mqtt?.write(batch);
    if (!this.archive) return;
    this.json.length = 0;
    this.json.add(wanted);
    this.archive.advance(batch.gpsTime);
    this.archive.writeLines(this.json.bytes.subarray(0, this.json.length));
  }
}
