// From a header's observation types to the signals of the model.
import { BEIDOU, CONSTELLATIONS } from "../../../assembly/contract/constellations.js";
import { PHASE_OWN, PHASE_SHARED, PHASE_SHARED_LAST } from "../../../assembly/contract/text-layout.js";
import { bandOf, parseSignal } from "../../model/names.js";

/** Where one signal's observations are among a satellite's. A type that the file lacks points past the last one. */
interface SignalColumns {
  signal: number;
  code: number;
  phase: number;
  doppler: number;
  strength: number;
  /** One of PHASE_... */
  sharing: number;
}

/** A code or phase. `suffix` is its name without the first letter: "1C", or RINEX 2's "1" or "A". */
interface Observable {
  column: number;
  suffix: string;
  signal: number;
}

/** The signal of a RINEX 2 code such as P1, or -1. CA to CD are RINEX 2.12's; BeiDou's are unofficial. */
export function rinex2Signal(system: number, code: string): number {
  const entry = CONSTELLATIONS[system]?.rinex2Codes.split(" ").find((pair) => pair.startsWith(`${code}=`));
  return parseSignal(entry?.slice(3) ?? "");
}

/** RINEX 3.02 called BeiDou's B1I band 1. From 3.04 on band 1 is B1C, which has no I or Q component. */
function rinex3Signal(system: number, name: string, version: number): number {
  const isB1I = system === BEIDOU && name[0] === "1" && (/[IQ]/.test(name) || (version < 3.04 && name[1] === "X"));
  return parseSignal(isB1I ? `2${name[1]}` : name);
}

/** Names of either length occur in files of either version. */
function signalOf(system: number, type: string, types: readonly string[], version: number): number {
  const suffix = type.slice(1);
  if (suffix.length === 2) return rinex3Signal(system, suffix, version);
  const standIns = type[0] === "L" ? ["P", "C"] : type[0] === "P" && !types.includes(`C${suffix}`) ? ["C"] : [];
  const signals = [type[0], ...standIns].map((letter) => rinex2Signal(system, letter + suffix));
  return signals.find((signal) => signal >= 0) ?? -1;
}

/** `unread`: the columns of codes and phases that belong to no signal. */
export function signalColumns(
  system: number,
  types: readonly string[],
  version: number,
): { signals: SignalColumns[]; unread: number[] } {
  const named = (letters: RegExp): Observable[] =>
    types.flatMap((type, column) =>
      letters.test(type) ? { column, suffix: type.slice(1), signal: signalOf(system, type, types, version) } : [],
    );
  const [allCodes, allPhases] = [named(/^[CP]/), named(/^L/)];
  const [codes, phases] = [allCodes, allPhases].map((list) => list.filter(({ signal }) => signal >= 0));
  const onBandOf = (list: Observable[], { signal }: Observable) =>
    list.filter((one) => bandOf(one.signal) === bandOf(signal));
  const ownPhaseOf = ({ suffix }: Observable) => phases.find((phase) => phase.suffix === suffix);
  // A band's phases differ by a constant, so a code may take another attribute's if the band has no proper pair.
  const phaseOf = (code: Observable) =>
    ownPhaseOf(code) ??
    (code.suffix.length === 1 || !onBandOf(codes, code).some(ownPhaseOf) ? onBandOf(phases, code)[0] : undefined);
  const columnOf = (letter: string, ...owners: (Observable | undefined)[]): number =>
    owners.map((owner) => types.indexOf(letter + owner?.suffix)).find((column) => column >= 0) ?? types.length;
  const columns = (signal: number, code?: Observable, phase?: Observable): SignalColumns => ({
    signal,
    code: code?.column ?? types.length,
    phase: phase?.column ?? types.length,
    doppler: columnOf("D", code, phase),
    strength: columnOf("S", code, phase),
    sharing: code && phase && (code.suffix.length === 1 || code.suffix !== phase.suffix) ? PHASE_SHARED : PHASE_OWN,
  });
  const signals = codes.map((code) => columns(code.signal, code, phaseOf(code)));
  for (const phase of phases) {
    const last = signals.findLast((one) => one.phase === phase.column);
    if (last?.sharing === PHASE_SHARED) last.sharing = PHASE_SHARED_LAST;
    const isAlone = phase.suffix.length === 2 || (codes.length > 0 && onBandOf(codes, phase).length === 0);
    if (!last && isAlone) signals.push(columns(phase.signal, undefined, phase));
  }
  const unread = [...allCodes, ...allPhases].flatMap(({ signal, column }) => (signal < 0 ? column : []));
  return { signals, unread };
}
