import { stationTopic } from "../../broker/topics.js";
import { type Batch, tecRecord } from "../../model/batch.js";
import type { OutputRecord, RecordType } from "../../model/records.js";
import type { Message } from "./block.js";

/** One message for each station and wanted type in the batch: its records as a JSON array. */
export function messagesOf(batch: Batch, types: readonly RecordType[], prefix: string): Message[] {
  const groups = new Map<string, OutputRecord[]>();
  if (batch.tec.count > 0 && types.includes("tec")) {
    const records = Array.from({ length: batch.tec.count }, (_, index) => tecRecord(batch, index));
    groups.set(stationTopic(prefix, batch.station, "tec"), records);
  }
  for (const record of batch.others) {
    if (!types.includes(record.type)) continue;
    const topic = stationTopic(prefix, record.station, record.type);
    const group = groups.get(topic);
    if (group) group.push(record);
    else groups.set(topic, [record]);
  }
  return Array.from(groups, ([topic, records]) => ({
    topic,
    payload: JSON.stringify(records),
    records: records.length,
    gpsTime: batch.gpsTime,
  }));
}
