import { TEC_SYSTEMS } from "../../../assembly/contract/constellations.js";
import type { CodeBias } from "../../model/biases.js";
import { parseSatellite, SYSTEM_LETTERS, systemOf } from "../../model/names.js";
import { FormatError } from "../format-error.js";
import { LineDecoder } from "../line-decoder.js";
import { decodeText } from "../text.js";

/** A day's file of every station has some 10,000. */
const MAX_BIASES = 500000;
const ONE_PERIOD = "give the file of one day or month";
const MAX_BIAS_NS = 10000;

/** Whose bias it is, as a file writes it: "G07" or "G", and a station's name or "". */
export interface Owner {
  satellite: string;
  station: string;
}

/** What the decoders of bias files share. These files are small, so they are read as strings. */
export abstract class BiasCollector extends LineDecoder {
  readonly biases: CodeBias[] = [];

  protected abstract readText(line: string): void;

  protected readLine(bytes: Buffer, start: number, end: number): void {
    if (this.lineNumber > 2 * MAX_BIASES)
      throw new FormatError(`it has more than ${2 * MAX_BIASES} lines; ${ONE_PERIOD}`);
    this.readText(decodeText(bytes.subarray(start, end)));
  }

  protected add(owner: Owner, bias: Omit<CodeBias, "system" | "satellite" | "station">): void {
    const satellite = parseSatellite(owner.satellite);
    const system = satellite < 0 ? SYSTEM_LETTERS.indexOf(owner.satellite[0]) : systemOf(satellite);
    const station = owner.station.slice(0, 4).toUpperCase();
    if (system < 0 || system >= TEC_SYSTEMS || (satellite < 0 && station === "")) return;
    if (bias.signal < 0 || bias.otherSignal === -1 || !(Math.abs(bias.valueNs) < MAX_BIAS_NS)) {
      this.damage("an unreadable bias was skipped");
      return;
    }
    const { sigmaNs = 0 } = bias;
    this.biases.push({
      system,
      satellite: satellite < 0 ? undefined : satellite,
      station: station || undefined,
      ...bias,
      // Zero stands for "not estimated".
      sigmaNs: sigmaNs > 0 && sigmaNs < MAX_BIAS_NS ? sigmaNs : undefined,
    });
    if (this.biases.length > MAX_BIASES) {
      throw new FormatError(`it holds more than ${MAX_BIASES} biases; ${ONE_PERIOD}`);
    }
  }
}
