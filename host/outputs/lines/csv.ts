import { TEC_NUMBERS, ZENITH_NUMBERS } from "../../model/batch.js";
import type { RecordType } from "../../model/records.js";
import { printable } from "../../model/text.js";
import type { Format, RowFormat } from "./format.js";

const DIFFERENCE = "base,sat,refSat,signals,fix,wideLane,n1,n2,ddTec,sigma,residual,el";

/** After type, station and time. New columns go at the end. */
const COLUMNS: Record<RecordType, string> = {
  tec: `sat,signals,${TEC_NUMBERS.map(([name]) => name)},cal`,
  zenith: ZENITH_NUMBERS.map(([name]) => name).join(),
  arc: "sat,signals,arc,start,end,reason,epochs,repairs,n1,n2,thirdSignal,extraWideLane,wideLane,fixedN1,fixedN2,fixedN3,mp1,mp2,mp1Filtered,mp2Filtered",
  event: "kind,message",
  dd: DIFFERENCE,
  correction: DIFFERENCE,
  position: "x,y,z,sigma,fix,sats",
  map: "kind,lat,lon,cell,vtec,sigma,sat",
};

/** RFC 4180. An apostrophe keeps a spreadsheet from running text as a formula. */
function cell(value: unknown): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = printable(value).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const ROW_CELLS: RowFormat = {
  start: (type, station) => `${type},${cell(station)}`,
  time: (time) => `,${time}`,
  pair: (sat, signals) => `,${sat},${signals}`,
  number: () => [",", ","],
  calibration: (cal) => `,${cal ?? ""}`,
  end: () => "\n",
};

/** A table holds one type of record. */
export function csvOf(type: RecordType): Format {
  const columns = ["type", "station", "time", ...COLUMNS[type].split(",")];
  return {
    header: `${columns}\n`,
    holds: (other) => other === type,
    line: (record) => `${columns.map((name) => cell(Reflect.get(record, name)))}\n`,
    rows: ROW_CELLS,
  };
}
