// From a header's observation types to the signals of the model.
import { BEIDOU, CONSTELLATIONS } from "../../../assembly/contract/constellations.js";
import { parseSignal } from "../../model/names.js";

/** Where one signal's observations are among a satellite's. A type that the file lacks points past the last one. */
interface SignalColumns {
  signal: number;
  code: number;
  phase: number;
  doppler: number;
  strength: number;
}

/** The signal of a RINEX 2 code such as P1, or -1. CA to CD are RINEX 2.12's; BeiDou's are unofficial. */
export function rinex2Signal(system: number, code: string): number {
  const entry = CONSTELLATIONS[system]?.rinex2Codes.split(" ").find((pair) => pair.startsWith(`${code}=`));
  return parseSignal(entry?.slice(3) ?? "");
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
