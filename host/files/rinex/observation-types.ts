// From a header's observation types to the signals of the model.
import { parseSignal } from "../../model/names.js";
import { BEIDOU, GALILEO, GLONASS, GPS, NAVIC, QZSS, SBAS } from "../../model/signals.js";

/** Where one signal's observations are among a satellite's. A type that the file lacks points past the last one. */
interface SignalColumns {
  signal: number;
  code: number;
  phase: number;
  doppler: number;
  strength: number;
}

/**
 * RINEX 2 does not say how a code was tracked, so each gets the name of the usual way. The letters A to D are those
 * of RINEX 2.12, and BeiDou's are the unofficial extension that converters write.
 */
const RINEX2_CODES: Record<number, Record<string, string>> = {
  [GPS]: { C1: "1C", P1: "1W", C2: "2X", P2: "2W", C5: "5X", CA: "1C", CB: "1X", CC: "2X" },
  [GLONASS]: { C1: "1C", P1: "1P", C2: "2C", P2: "2P", C3: "3X", CA: "1C", CD: "2C" },
  [GALILEO]: { C1: "1C", C5: "5Q", C6: "6C", C7: "7Q", C8: "8Q" },
  [BEIDOU]: { C1: "2I", C2: "2I", C5: "5X", C6: "6I", C7: "7I" },
  [QZSS]: { C1: "1C", C2: "2X", C5: "5X", C6: "6X", CA: "1C", CB: "1X", CC: "2X" },
  [SBAS]: { C1: "1C", C5: "5X", CA: "1C" },
  [NAVIC]: { C5: "5A" },
};

/** The signal of a RINEX 2 code such as P1, or -1. */
export function rinex2Signal(system: number, code: string): number {
  return parseSignal(RINEX2_CODES[system]?.[code] ?? "");
}

export function signalColumns(system: number, types: readonly string[], version: number): SignalColumns[] {
  const columnOf = (type: string) => (types.includes(type) ? types.indexOf(type) : types.length);
  const columns = (signal: number, code: string): SignalColumns => ({
    signal,
    code: columnOf(code),
    phase: columnOf(`L${code.slice(1)}`),
    doppler: columnOf(`D${code.slice(1)}`),
    strength: columnOf(`S${code.slice(1)}`),
  });
  const found =
    version < 3
      ? types.map((type) => columns(rinex2Signal(system, type), type))
      : types
          .filter((type) => /^[CL]/.test(type))
          .map((type) => columns(rinex3Signal(system, type.slice(1), version), `C${type.slice(1)}`));
  const isSame = (a: SignalColumns, b: SignalColumns) => a.signal === b.signal && a.code === b.code;
  return found.filter((one, index) => one.signal >= 0 && found.findIndex((other) => isSame(one, other)) === index);
}

/** RINEX 3.02 called BeiDou's B1I band 1. From 3.04 on band 1 is B1C, which has no I or Q component. */
function rinex3Signal(system: number, name: string, version: number): number {
  const isB1I = system === BEIDOU && name[0] === "1" && (/[IQ]/.test(name) || (version < 3.04 && name[1] === "X"));
  return parseSignal(isB1I ? `2${name[1]}` : name);
}
