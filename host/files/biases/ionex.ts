// The differential code biases in an IONEX header (IONEX 1.0, appendix B).
import { parseSignal, SYSTEM_LETTERS } from "../../model/names.js";
import { calendarSeconds } from "../../model/time.js";
import { checkHeaderLength, END_LABEL, realsIn } from "../rinex/header.js";
import { rinex2Signal } from "../rinex/observation-types.js";
import { BiasCollector, type Owner } from "./collector.js";

/** The biases are P1 minus P2, except where CODE names other codes for a station. */
const STATION_CODES = /^Reference observables for (\w{4}).*\(([A-Z])\): C(\w\w)-C(\w\w)/;

export class IonexBiases extends BiasCollector {
  private from?: number;
  private until?: number;
  private hasHeaderEnded = false;
  /** By system letter and station. */
  private readonly stationSignals = new Map<string, number[]>();

  protected override readLine(bytes: Buffer, start: number, end: number): void {
    if (!this.hasHeaderEnded) super.readLine(bytes, start, end);
  }

  protected readText(line: string): void {
    checkHeaderLength(this.lineNumber);
    const label = line.slice(60).trim();
    const letter = line.charAt(3).trim() || "G";
    const codes = STATION_CODES.exec(line);
    if (codes) this.stationSignals.set(codes[2] + codes[1].toUpperCase(), codes.slice(3).map(parseSignal));
    else if (line.includes(END_LABEL)) this.hasHeaderEnded = true;
    else if (label === "EPOCH OF FIRST MAP") this.from = parseTime(line);
    else if (label === "EPOCH OF LAST MAP") this.until = parseTime(line);
    else if (label === "PRN / BIAS / RMS") {
      this.readRow({ satellite: letter + line.slice(4, 6), station: "" }, line.slice(6, 60));
    } else if (label === "STATION / BIAS / RMS") {
      this.readRow({ satellite: letter, station: line.slice(6, 10).trim() }, line.slice(21, 60));
    }
  }

  protected override finish(): void {
    if (!this.hasHeaderEnded) this.damage("the file is cut short in its header");
    for (const bias of this.biases) {
      const signals = this.stationSignals.get(SYSTEM_LETTERS[bias.system] + bias.station);
      if (signals?.every((signal) => signal >= 0)) [bias.signal, bias.otherSignal] = signals;
    }
  }

  private readRow(owner: Owner, numbers: string): void {
    const system = SYSTEM_LETTERS.indexOf(owner.satellite[0]);
    const [signal, otherSignal] = [rinex2Signal(system, "P1"), rinex2Signal(system, "P2")];
    const [valueNs, sigmaNs] = realsIn(numbers);
    // For other systems than GPS and GLONASS the format does not say which codes are meant.
    if (signal >= 0) this.add(owner, { signal, otherSignal, valueNs, sigmaNs, from: this.from, until: this.until });
  }
}

function parseTime(line: string): number | undefined {
  const [year, month, day, hour, minute, second] = realsIn(line.slice(0, 60));
  return calendarSeconds(year, month, day, hour, minute, second) || undefined;
}
