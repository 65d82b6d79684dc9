// Finds the published bias of a pair of signals, which may exist only as a sum of others.
import { CONSTELLATIONS, frequencyHz, GALILEO, GLONASS, GPS } from "../../assembly/contract/constellations.js";
import type { OrbitStore } from "../core/orbit-store.js";
import type { CodeBias } from "../model/biases.js";
import type { HeaderFacts } from "../model/header-facts.js";
import { bandOf, parseSignal, signalName, systemOf } from "../model/names.js";

import { DAY_S } from "../model/time.js";

type Pair = [signal1: number, signal2: number];

/** Stands for the far end of an observable-specific bias. */
const DATUM = -1;
const STALE_DAYS = 45;
/** A group delay is good to a nanosecond or two, and the C/A code's bias is up to three from the P code's. */
const FARTHEST_FROM_BROADCAST_NS = 7;
const FEWEST_FOR_DATUM = 5;
const CIVIL_CODE = parseSignal("1C");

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

function differenceNs(biases: readonly CodeBias[], satellite: number, signals: Pair, time: number): number {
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
  /** The satellites whose published bias their broadcast group delay contradicts. */
  readonly contradicted = new Set<number>();
  private orbits?: OrbitStore;
  /** By system, signals and day: the median of published less broadcast. */
  private readonly datums = new Map<string, number>();
  private corrections: Pick<HeaderFacts, "corrected" | "aligned"> = { corrected: [], aligned: [] };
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

  compareWith(orbits: OrbitStore): void {
    this.orbits = orbits;
  }

  /** What has been done to the codes that follow. */
  setCorrections(facts: HeaderFacts): void {
    this.corrections = facts;
  }

  /** `signal1` minus `signal2`; NaN if it is not published, or does not apply. */
  satelliteNs(satellite: number, signal1: number, signal2: number, time: number): number {
    const system = systemOf(satellite);
    if (this.corrections.corrected.includes(system)) return Number.NaN;
    const isAligned = signal1 === CIVIL_CODE && system <= GLONASS && this.corrections.aligned.includes(system);
    const signals: Pair = [isAligned ? parseSignal(system === GPS ? "1W" : "1P") : signal1, signal2];
    const valueNs = this.noted(differenceNs(this.ofSatellite.get(satellite) ?? [], satellite, signals, time));
    const excessNs = valueNs - this.broadcastNs(satellite, signals, time);
    if (
      Number.isNaN(excessNs) ||
      !(Math.abs(excessNs - this.datumNs(system, signals, time)) > FARTHEST_FROM_BROADCAST_NS)
    )
      return valueNs;
    this.contradicted.add(satellite);
    return Number.NaN;
  }

  /** NaN for a pair that the first group delay is not about. Zero stands for "not known" in some files. */
  private broadcastNs(satellite: number, signals: Pair, time: number): number {
    const system = systemOf(satellite);
    const [band1, band2] = signals.map(bandOf);
    if (band1 !== 1 || band2 !== (system === GPS ? 2 : system === GALILEO ? 5 : -1)) return Number.NaN;
    const delayS = this.orbits?.ephemerisAt(satellite, time)?.groupDelay1S || Number.NaN;
    return 1e9 * delayS * (1 - (frequencyHz(system, band1, 0) / frequencyHz(system, band2, 0)) ** 2);
  }

  private datumNs(system: number, signals: Pair, time: number): number {
    const key = `${system} ${signals} ${Math.floor(time / DAY_S)}`;
    const known = this.datums.get(key);
    if (known !== undefined) return known;
    const excessesNs = [...this.ofSatellite]
      .flatMap(([satellite = -1, biases]) =>
        satellite >= 0 && systemOf(satellite) === system
          ? differenceNs(biases, satellite, signals, time) - this.broadcastNs(satellite, signals, time)
          : [],
      )
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    if (excessesNs.length < FEWEST_FOR_DATUM) return Number.NaN;
    if (this.datums.size > 100) this.datums.clear();
    this.datums.set(key, excessesNs[excessesNs.length >> 1]);
    return excessesNs[excessesNs.length >> 1];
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
