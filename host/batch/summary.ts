// summary.csv: a row for each station and day in the folder, and one for each file that was of no use.
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { csvCell } from "../outputs/lines/csv.js";
import { dayText, workFolder, writeWhole } from "./folder.js";
import { Ledger } from "./ledger.js";

// biome-ignore format: one line
const COLUMNS = ["station", "day", "file", "start", "end", "epochs", "satellites", "medianSigma", "receiverBiases", "latitude", "longitude", "height", "reason", "warnings", "stream", "software", "options"] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], string | number>>;

function summaryText(out: string, faults: readonly string[]): string {
  const days = Ledger.allIn(out).flatMap(({ rows }) =>
    rows.map((row): Row => ({ ...row, day: dayText(row.day), stream: dayText(row.stream) })),
  );
  const cell = (value: string | number = ""): string => (typeof value === "string" ? csvCell(value) : String(value));
  const rows: Row[] = [...days, ...faults.map((reason) => ({ reason }))];
  return [COLUMNS, ...rows.map((row) => COLUMNS.map((name) => cell(row[name])))].map((cells) => `${cells}\n`).join("");
}

/** Returns its path. Other shards may finish meanwhile, so it is written until it agrees with the ledgers. */
export function writeSummary(out: string, faults: readonly string[]): string {
  const path = join(out, "summary.csv");
  for (let last = "", text = summaryText(out, faults); text !== last; text = summaryText(out, faults)) {
    writeWhole(path, join(workFolder(out), `${randomUUID()}.part`), text);
    last = text;
  }
  return path;
}
