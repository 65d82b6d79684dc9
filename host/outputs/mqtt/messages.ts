// Batches as MQTT messages: one for each station and type, holding the very text of the JSON lines as an array.
import { stationTopic } from "../../broker/topics.js";
import { type Batch, NO_ROWS } from "../../model/batch.js";
import type { OutputRecord, RecordType } from "../../model/records.js";
import { LineEncoder } from "../lines/encoder.js";
import type { Message } from "./block.js";

export class MessageEncoder {
  private readonly lines = new LineEncoder();

  constructor(
    private readonly types: readonly RecordType[],
    private readonly prefix: string,
  ) {}

  messagesOf(batch: Batch): Message[] {
    const groups = new Map<string, OutputRecord[]>();
    for (const record of batch.others) {
      if (!this.types.includes(record.type)) continue;
      const topic = stationTopic(this.prefix, record.station, record.type);
      const group = groups.get(topic);
      if (group) group.push(record);
      else groups.set(topic, [record]);
    }
    const messages = Array.from(groups, ([topic, others]) => this.message(topic, { ...batch, tec: NO_ROWS, others }));
    if (batch.tec.count === 0 || !this.types.includes("tec")) return messages;
    return [this.message(stationTopic(this.prefix, batch.station, "tec"), { ...batch, others: [] }), ...messages];
  }

  private message(topic: string, part: Batch): Message {
    const { lines } = this;
    lines.length = 0;
    lines.add(part);
    const payload = `[${lines.bytes.toString("utf8", 0, lines.length - 1).replaceAll("\n", ",")}]`;
    return { topic, payload, records: part.tec.count + part.others.length, gpsTime: part.gpsTime };
  }
}
