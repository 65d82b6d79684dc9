// Every type of record that leaves the product. docs/records.md gives each field's meaning.

import type { RecordOf, Table } from "./table.js";
import { ALERT } from "./tables/alert.js";
import { ARC } from "./tables/arc.js";
import { EVENT } from "./tables/event.js";
import { HEALTH } from "./tables/health.js";
import { CORRECTION, DD, MAP, POSITION } from "./tables/network.js";
import { SCINT } from "./tables/scint.js";
import { TEC } from "./tables/tec.js";
import { ZENITH } from "./tables/zenith.js";

const OF_STATIONS = [TEC, ZENITH, ARC, EVENT, SCINT, ALERT, HEALTH] as const;
const OF_NETWORKS = [DD, CORRECTION, POSITION, MAP, EVENT] as const;

type RecordsOf<Of> = Of extends Table ? RecordOf<Of> : never;
export type OutputRecord = RecordsOf<(typeof OF_STATIONS | typeof OF_NETWORKS)[number]>;
export type RecordType = OutputRecord["type"];

export const STATION_RECORD_TYPES: readonly RecordType[] = OF_STATIONS.map(({ type }) => type);
export const NETWORK_RECORD_TYPES: readonly RecordType[] = OF_NETWORKS.map(({ type }) => type);
export const TABLES = Object.fromEntries<Table>(
  [...OF_STATIONS, ...OF_NETWORKS].map((table) => [table.type, table]),
) as Record<RecordType, Table>;

export type TecRecord = RecordOf<typeof TEC>;
export type ZenithRecord = RecordOf<typeof ZENITH>;
export type ArcRecord = RecordOf<typeof ARC>;
export type EventRecord = RecordOf<typeof EVENT>;
export type DdRecord = RecordOf<typeof DD>;
export type CorrectionRecord = RecordOf<typeof CORRECTION>;
export type PositionRecord = RecordOf<typeof POSITION>;
export type MapRecord = RecordOf<typeof MAP>;
export type ScintRecord = RecordOf<typeof SCINT>;
export type AlertRecord = RecordOf<typeof ALERT>;
export type HealthRecord = RecordOf<typeof HEALTH>;
