// The header records that say what each column holds: the lists of types, and their scale factors.
import { SYSTEMS } from "../../../assembly/contract/constellations.js";
import { MAX_TYPES } from "../../../assembly/contract/text-layout.js";
import { SYSTEM_LETTERS } from "../../model/names.js";
import { FormatError } from "../format-error.js";
import type { TextCore } from "../text-core.js";
import { signalColumns } from "./observation-types.js";

export const RINEX2_TYPES_LABEL = "# / TYPES OF OBSERV";
export const RINEX3_TYPES_LABEL = "SYS / # / OBS TYPES";
/** Stands for the system where a record holds for all, as in RINEX 2. */
const ANY = "";

interface TypeList {
  announced: number;
  types: string[];
}

/** A record's first line has a count or a factor, after the system's letter if it has one. Later ones have neither. */
function parseRecord(content: string): { letter: string; numbers: number[]; types: string[] } {
  const [, letter = ANY, numbers = "", rest] =
    /^(?: ?([A-Z])(?= ))?( +\d[ \d]*|\d[ \d]*)?(.*)/.exec(content.toUpperCase()) ?? [];
  return { letter, numbers: numbers.match(/\d+/g)?.map(Number) ?? [], types: rest?.match(/\S+/g) ?? [] };
}

export class TypeTable {
  private readonly lists = new Map<string, TypeList>();
  /** By system letter and type, or by the letter alone for all its types. */
  private readonly scales = new Map<string, number>();
  private continuedList: TypeList = { announced: 0, types: [] };
  private continuedScale = { letter: ANY, factor: 1 };

  readTypes(content: string): void {
    const { letter, numbers, types } = parseRecord(content);
    if (numbers.length > 0 || letter !== ANY) {
      this.continuedList = { announced: numbers[0] ?? 0, types: [] };
      this.lists.set(letter, this.continuedList);
    }
    if (this.continuedList.types.push(...types) > MAX_TYPES) {
      throw new FormatError(`the header lists more than ${MAX_TYPES} observation types for one system; keep fewer`);
    }
  }

  readScale(content: string): void {
    const { letter, numbers, types } = parseRecord(content);
    const [factor, count = 0] = numbers;
    if (factor !== undefined) this.continuedScale = { letter, factor: factor || 1 };
    const isForAll = factor !== undefined && count === 0 && types.length === 0;
    for (const type of isForAll ? [""] : types)
      this.scales.set(`${this.continuedScale.letter} ${type}`, this.continuedScale.factor);
  }

  typesOf(system: number): string[] {
    return (this.lists.get(SYSTEM_LETTERS[system]) ?? this.lists.get(ANY))?.types ?? [];
  }

  /** Returns a warning if a list is not as long as it says. */
  apply(core: TextCore, version: number): string | undefined {
    if (![...SYSTEM_LETTERS].some((_, system) => this.typesOf(system).length > 0)) throw this.noTypes(version);
    for (let system = 0; system < SYSTEMS; system++) this.setLayout(core, system, version);
    const [letter, list] =
      [...this.lists].find(([, { announced, types }]) => announced > 0 && announced !== types.length) ?? [];
    if (!list) return undefined;
    const fault = `the header announces ${list.announced} observation types${letter ? ` for ${letter}` : ""} but lists ${list.types.length}`;
    // In RINEX 2 only the count of lines ties values to satellites.
    if (version < 3 && Math.ceil(list.announced / 5) !== Math.ceil(list.types.length / 5)) {
      throw new FormatError(`${fault}, so its observations cannot be read; mend the header or get the file again`);
    }
    list.announced = 0;
    return `${fault}; the list is used, so check that none is missing from it`;
  }

  private noTypes(version: number): FormatError {
    const letters = [...this.lists.keys()].join(", ");
    const label = version < 3 ? RINEX2_TYPES_LABEL : RINEX3_TYPES_LABEL;
    return new FormatError(
      /^[^GRECJSI]+$/.test(letters)
        ? `it holds only satellites with the letter ${letters}, which are of no GNSS that tecsonde knows`
        : `the header has no "${label}" line, so its observations cannot be read; get the file again`,
    );
  }

  private setLayout(core: TextCore, system: number, version: number): void {
    const types = this.typesOf(system);
    const letter = SYSTEM_LETTERS[system];
    core.setTypeCount(system, types.length);
    for (const [index, type] of types.entries()) {
      const keys = [`${letter} ${type}`, `${ANY} ${type}`, `${letter} `, `${ANY} `];
      core.setDivisor(system, index, keys.map((key) => this.scales.get(key)).find(Boolean) ?? 1);
    }
    const { signals, unread } = signalColumns(system, types, version);
    for (const { signal, code, phase, doppler, strength, sharing } of signals) {
      core.addSignal(system, signal, code, phase, doppler, strength, sharing);
    }
    for (const column of unread) core.addUnreadType(system, column);
  }
}
