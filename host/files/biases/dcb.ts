// CODE's .DCB files, in the format of the Bernese GNSS Software.
import { SYSTEM_LETTERS } from "../../model/names.js";
import { calendarSeconds } from "../../model/time.js";
import { rinex2Signal } from "../rinex/observation-types.js";
import { BiasCollector } from "./collector.js";

const ROW = /^([A-Z][ \d]{2}) {3}(.{16}) +(-?\d*\.\d{3,})(?: +(\d*\.\d+))?/;
const AVERAGED_DAYS = 30;

export class DcbBiases extends BiasCollector {
  /** Such as P1 and P2. */
  private codes: string[] = [];
  private span: { from?: number; until?: number } = {};
  private isInTable = false;

  protected readText(line: string): void {
    const codes = /DIFFERENTIAL \((\w\w)-(\w\w)\)/.exec(line);
    if (codes) this.codes = codes.slice(1);
    if (codes || /DCB/.test(line)) {
      this.span = spanOf(line) ?? this.span;
      this.isInTable = false;
    } else if (line.startsWith("***")) this.isInTable = this.codes.length > 0;
    else if (this.isInTable && line.trim() !== "") this.readRow(line);
  }

  private readRow(line: string): void {
    const row = ROW.exec(line);
    if (!row) {
      this.damage("an unreadable bias was skipped");
      return;
    }
    const [, satellite, station, value, sigma] = row;
    const [signal, otherSignal] = this.codes.map((code) => rinex2Signal(SYSTEM_LETTERS.indexOf(satellite[0]), code));
    this.add(
      { satellite, station: station.trim() },
      { signal, otherSignal, valueNs: Number(value), sigmaNs: Number(sigma), ...this.span },
    );
  }
}

/** The title names a month, or the last day of a moving average. */
function spanOf(title: string): { from: number; until: number } | undefined {
  const [year, month] = (/YEAR (\d{4}), MONTH (\d\d)/.exec(title) ?? []).slice(1).map(Number);
  if (year) return { from: calendarSeconds(year, month, 1), until: calendarSeconds(year, month + 1, 1) };
  const [day, endYear] = (/ENDING D(?:AY )?(\d{1,3}), (\d{4})/.exec(title) ?? []).slice(1).map(Number);
  if (!day) return undefined;
  return { from: calendarSeconds(endYear, 1, day + 1 - AVERAGED_DAYS), until: calendarSeconds(endYear, 1, day + 1) };
}
