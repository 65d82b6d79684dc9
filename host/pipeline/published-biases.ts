// Finds the published bias of a pair of signals, which may exist only as a sum of others.
import { CONSTELLATIONS } from "../../assembly/contract/constellations.js";
import type { CodeBias } from "../model/biases.js";
import { parseSignal, signalName, systemOf } from "../model/names.js";

import { DAY_S } from "../model/time.js";

/** Stands for the far end of an observable-specific bias. */
const DATUM = -1;
const STALE_DAYS = 45;

function distanceS({ from = -Infinity, until = Infinity }: CodeBias, time: number): number {
  return Math.max(from - time, time - until, 0);
}

/** Each signal's bias less that of `start`, along the fewest published differences. */
function biasesFrom(start: number, biases: readonly CodeBias[]): Map<number, number> {
  const reached = new Map([[start, 0]]);
  for (const [signal, valueNs] of reached) {
    for (const bias of biases) {
      const other = bias.otherSignal ?? DATUM;
      if (bias.signal === signal && !reached.has(other)) reached.set(other, valueNs - bias.valueNs);
      if (other === signal && !reached.has(bias.signal)) reached.set(bias.signal, valueNs + bias.valueNs);
    }
  }
  return reached;
}

/** The signal itself, and then its twins, which may stand for it. */
function twinsOf(system: number, signal: number): number[] {
  const [band, attribute] = signalName(signal);
  const family =
    CONSTELLATIONS[system].twins.split(" ").find((names) => names[0] === band && names.includes(attribute)) ?? "";
  return [signal, ...[...family.slice(1)].map((twin) => parseSignal(band + twin))];
}

function differenceNs(biases: readonly CodeBias[], satellite: number, signals: [number, number], time: number): number {
  const nearestFirst = biases.toSorted((a, b) => distanceS(a, time) - distanceS(b, time));
  const [firsts, seconds] = signals.map((signal) => twinsOf(systemOf(satellite), signal));
  for (const first of firsts) {
    const reached = biasesFrom(first, nearestFirst);
    const valueNs = seconds.map((second) => reached.get(second)).find((value) => value !== undefined);
    if (valueNs !== undefined) return -valueNs;
  }
  return Number.NaN;
}

export class PublishedBiases {
  /** Whether any was asked for, and whether any has matched. */
  private asked = false;
  private used = false;
  private readonly ofSatellite = new Map<number | undefined, CodeBias[]>();
  private readonly ofStation = new Map<string, CodeBias[]>();

  constructor(private readonly biases: readonly CodeBias[]) {
    const append = <Key>(map: Map<Key, CodeBias[]>, key: Key, bias: CodeBias): unknown =>
      map.get(key)?.push(bias) ?? map.set(key, [bias]);
    for (const bias of biases) {
      if (bias.station === undefined) append(this.ofSatellite, bias.satellite, bias);
      else append(this.ofStation, bias.station, bias);
    }
  }

  /** `signal1` minus `signal2`; NaN if it is not published. */
  satelliteNs(satellite: number, signal1: number, signal2: number, time: number): number {
    return this.noted(differenceNs(this.ofSatellite.get(satellite) ?? [], satellite, [signal1, signal2], time));
  }

  /** `names`: what the station is called; the first that has biases counts. */
  stationNs(names: readonly string[], satellite: number, signal1: number, signal2: number, time: number): number {
    const all = names.map((name) => this.ofStation.get(name.slice(0, 4).toUpperCase())).find(Boolean) ?? [];
    const own = all.filter(
      (bias) => bias.system === systemOf(satellite) && (bias.satellite ?? satellite) === satellite,
    );
    return this.noted(differenceNs(own, satellite, [signal1, signal2], time));
  }

  /** Drops what was published before a bias jumped: one satellite's, or with -1 the stations'. */
  outdate(satellite: number, time: number): void {
    const isLater = ({ from = -Infinity }: CodeBias): boolean => from > time;
    if (satellite >= 0) this.ofSatellite.set(satellite, this.ofSatellite.get(satellite)?.filter(isLater) ?? []);
    else for (const [name, biases] of this.ofStation) this.ofStation.set(name, biases.filter(isLater));
  }

  /** What a user should know about how the biases fitted data of this time. */
  warning(time: number): string | undefined {
    if (this.biases.length === 0 || !this.asked) return undefined;
    if (!this.used)
      return "none of the published biases is for the satellites and signals in use, so all were estimated";
    const days = this.biases.reduce((least, bias) => Math.min(least, distanceS(bias, time)), Infinity) / DAY_S;
    return days > STALE_DAYS
      ? `the published biases are ${days.toFixed(0)} days away from the measurements, and may no longer hold`
      : undefined;
  }

  private noted(valueNs: number): number {
    this.asked = true;
    this.used ||= !Number.isNaN(valueNs);
    return valueNs;
  }
}
