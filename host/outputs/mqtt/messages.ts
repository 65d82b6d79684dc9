// Batches as MQTT messages: one for each station and type, holding the very text of the JSON lines as an array.
import { stationTopic } from "../../broker/topics.js";
import { type Batch, NO_ROWS } from "../../records/batch.js";
import type { OutputRecord, RecordType } from "../../records/records.js";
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
    const none: Batch = { ...batch, tec: NO_ROWS, zenith: undefined, others: [] };
    const ofStation = (type: "tec" | "zenith", present: unknown): Message[] =>
      present && this.types.includes(type)
        ? [this.message(stationTopic(this.prefix, batch.station, type), { ...none, [type]: batch[type] })]
        : [];
    return [
      ...ofStation("tec", batch.tec.count),
      ...ofStation("zenith", batch.zenith),
      ...Array.from(groups, ([topic, others]) => this.message(topic, { ...none, others })),
    ];
  }

  private message(topic: string, part: Batch): Message {
    const { lines } = this;
    lines.length = 0;
    lines.add(part);
    const payload = `[${lines.bytes.toString("utf8", 0, lines.length - 1).replaceAll("\n", ",")}]`;
    return {
      topic,
      payload,
      records: part.tec.count + (part.zenith ? 1 : 0) + part.others.length,
      gpsTime: part.gpsTime,
    };
  }
}
