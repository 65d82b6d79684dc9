// Bias-SINEX 1.00, and the drafts before it that have two-digit years.
import { parseSignal, SYSTEM_LETTERS } from "../../model/names.js";
import { calendarSeconds } from "../../model/time.js";
import { rinex2Signal } from "../rinex/observation-types.js";
import { BiasCollector } from "./collector.js";

/** Centres differ in the width of the numbers, so only the names are found by their columns. */
const ROW =
  /^ ?(?:DSB|DCB|OSB) .{6}(.{3}) (.{9}) +(\w\w\w?) +(?:([A-Z]\w\w?) +)?([\d:]+) +([\d:]+) +(\w+) +(\S+)(?: +(\S+))?/;
/** Comments, and ISB rows, which are ionosphere-free and say nothing about TEC. */
const UNUSED_ROW = /^(?:\*| ?ISB |\s*$)/;

export class SinexBiases extends BiasCollector {
  private isInSolution = false;

  protected readText(line: string): void {
    if (/^[+-]BIAS\/SOLUTION/.test(line)) this.isInSolution = line[0] === "+";
    // A last row may have lost digits, which `finish` reports.
    else if (this.isInSolution && !this.isUnterminated && !UNUSED_ROW.test(line)) this.readRow(line);
  }

  protected override finish(): void {
    if (this.isInSolution) this.damage("the file is cut short in its list of biases");
  }

  private readRow(line: string): void {
    const row = ROW.exec(line);
    if (!row) {
      this.damage("an unreadable bias was skipped");
      return;
    }
    const [, satellite, station, observable, other, from, until, unit, value, sigma] = row;
    if (!/^[CP]/.test(observable) || unit !== "ns") return;
    // GFZ keeps the RINEX 2 names for stations that deliver RINEX 2.
    const signalOf = (code: string) =>
      code.length === 2 ? rinex2Signal(SYSTEM_LETTERS.indexOf(satellite[0]), code) : parseSignal(code.slice(1));
    this.add(
      { satellite, station: station.trim() },
      {
        signal: signalOf(observable),
        otherSignal: other === undefined ? undefined : signalOf(other),
        valueNs: Number(value.replace(/d/i, "e")),
        sigmaNs: Number(sigma),
        from: parseTime(from),
        until: parseTime(until),
      },
    );
  }
}

/** YYYY:DDD:SSSSS. Zeros leave that end of the span open. */
function parseTime(text: string): number | undefined {
  const [year, day, second] = (/^(\d\d|\d{4}):(\d{3}):(\d{5})$/.exec(text) ?? []).slice(1).map(Number);
  return day > 0 ? calendarSeconds(year < 80 ? year + 2000 : year, 1, day, 0, 0, second) : undefined;
}
