// Says what is missing or contradictory in the input, from the counts of what became of it.

import { GLONASS } from "../../assembly/contract/constellations.js";
import * as layout from "../../assembly/contract/screening-layout.js";
import type { OrbitStore } from "../core/orbit-store.js";
import type { StationCore } from "../core/station-core.js";
import type { HeaderFacts } from "../model/header-facts.js";
import { SYSTEM_NAMES, systemOf } from "../model/names.js";
import { utcText } from "../model/time.js";
import { Account, type AccountEntry, satelliteList } from "./account.js";
import { describeFinding, IN_ORBIT } from "./contradictions.js";
import { Drops } from "./drops.js";
import type { PublishedBiases } from "./published-biases.js";

/** A receiver needs this long to hand over its first orbits and a fix. */
const FIRST_REVIEW_S = 120;
const REVIEW_INTERVAL_S = 1800;
/** Orbits come at least every two hours. */
const FRESH_ORBITS_S = 3 * 3600;
const FEWEST_FOR_POSITION = 5;
const NO_GEOMETRY = "records have no direction and no calibrated TEC";

export class Diagnosis {
  /** Whether any satellite has had two usable signals. */
  paired = false;
  private readonly drops = new Drops();
  readonly onDropped = this.drops.add;
  /** By the header or by the measurements. */
  isSpaceborne = false;
  private nextReview = Number.NaN;
  private readonly said = new Set<string>();
  /** By finding: the satellites that have been named. */
  private readonly named = new Map<number, Set<number>>();
  /** The satellites that had no direction at the last review, and those that still had none at the next. */
  private undirected: number[] = [];
  private longUndirected: number[] = [];

  constructor(
    private readonly core: StationCore,
    private readonly orbits: OrbitStore,
    private readonly biases: PublishedBiases,
    /** `isFault`: it bears on the phases themselves, so a network must hear it too. */
    private readonly warn: (message: string, isFault?: boolean) => void,
  ) {
    biases.compareWith(orbits);
  }

  onHeader(facts: HeaderFacts): void {
    this.isSpaceborne = facts.platform === "spaceborne";
    this.biases.setCorrections(facts);
    this.core.feed.omitGroupDelays(facts.corrected);
  }

  /** Call it after each epoch. */
  follow(time: number): void {
    this.paired ||= this.core.pairedCount > 0;
    if (!(Math.abs(this.nextReview - time) <= REVIEW_INTERVAL_S + FIRST_REVIEW_S))
      this.nextReview = time + FIRST_REVIEW_S;
    if (time < this.nextReview) return;
    this.nextReview = time + REVIEW_INTERVAL_S;
    const account = this.account();
    this.review(time, account, false);
    const undirected = account.withoutDirection();
    this.longUndirected = undirected.filter((satellite) => this.undirected.includes(satellite));
    this.undirected = undirected;
  }

  /** Call it when the data ends: it adds a line for each reason that matters. */
  check(time: number): void {
    const account = this.account();
    this.review(time, account, true);
    const orbitless = account.withoutDirection().filter((satellite) => this.longUndirected.includes(satellite));
    if (orbitless.length > 0 && !this.said.has("orbits")) {
      this.warn(`there is no usable orbit of ${satelliteList(orbitless)}, so those ${NO_GEOMETRY}`);
    }
    // Without any pair, `explainUnpaired` says the same.
    const lines = this.paired ? account.lines() : [];
    for (const line of lines) if (!(this.said.has("channels") && line.includes("channels"))) this.warn(line);
    for (const line of this.drops.lines()) this.warn(line, true);
  }

  /** Every measurement so far, under what became of it. */
  entries(): AccountEntry[] {
    return [...this.account().entries(), ...this.drops.entries()];
  }

  /** Why the epochs so far gave no satellite two usable signals. */
  explainUnpaired(): string {
    return this.account().explainUnpaired();
  }

  private account(): Account {
    return new Account(this.core.screening.tallies());
  }

  private review(time: number, account: Account, isLast: boolean): void {
    for (let kind = 0; kind < layout.FINDINGS; kind++) this.tellFinding(kind, account, isLast);
    const strays = this.orbits.describeStrays();
    if (strays) this.sayOnce("strays", strays);
    if (this.paired) this.checkGeometry(time, account);
    const warning = this.biases.warning(time);
    if (warning) this.sayOnce("biases", warning);
    if (this.biases.contradicted.size > 0) {
      const names = satelliteList([...this.biases.contradicted].sort((a, b) => a - b));
      this.sayOnce(
        "group delays",
        `the published bias of ${names} is far from its broadcast group delay, and was not used: the number may have passed to another satellite`,
      );
    }
  }

  /** Once when it is first seen, and once more at the end if other satellites have joined. */
  private tellFinding(kind: number, account: Account, isLast: boolean): void {
    const named = this.named.get(kind);
    const finding = named && !isLast ? undefined : this.core.screening.finding(kind);
    const satellites = finding?.satellites.filter((satellite) => !named?.has(satellite)) ?? [];
    if (!finding || satellites.length === 0 || (named && kind === layout.FINDING_INVERTED_PHASE)) return;
    this.named.set(kind, new Set(finding.satellites));
    this.warn(describeFinding(kind, { ...finding, satellites }, account), true);
    this.isSpaceborne ||= kind === layout.FINDING_IN_ORBIT;
    if (kind === layout.FINDING_IN_ORBIT || kind === layout.FINDING_ALL_ORBITS) this.said.add("orbits");
  }

  private checkGeometry(time: number, account: Account): void {
    if (account.of(layout.FATE_NO_CHANNEL).length > 0 && !account.paired.some((sat) => systemOf(sat) === GLONASS)) {
      this.sayOnce(
        "channels",
        "GLONASS gives no TEC, because the input does not say its frequency channels. Give a GLONASS navigation file with --nav",
      );
    }
    const nearest = this.orbits.nearestTime(time);
    const withoutOrbits = SYSTEM_NAMES.filter((_, system) => this.core.systemsWithoutDirection & (1 << system));
    if (this.isSpaceborne && !this.core.position) this.sayOnce("orbits", `the marker is SPACEBORNE: ${IN_ORBIT}`);
    else if (nearest === undefined) {
      this.sayOnce(
        "orbits",
        `there are no orbits, so ${NO_GEOMETRY}. Give a navigation or SP3 file with --nav, or log the receiver's navigation messages (UBX-RXM-SFRBX; SBF's navigation blocks)`,
      );
    } else if (Math.abs(nearest - time) > FRESH_ORBITS_S) {
      const [given, wanted] = [nearest, time].map((at) => utcText(at, 0).slice(0, 16).replace("T", " "));
      this.sayOnce(
        "stale",
        `the orbits are of another day or hour: the nearest are for ${given}, and the measurements for ${wanted}. Give that day's orbits with --nav`,
      );
      this.said.add("orbits");
    } else if (!this.core.position) this.sayOnce("orbits", this.explainNoPosition(account.paired));
    else if (withoutOrbits.length > 0) {
      this.sayOnce(
        "orbits",
        `there are no orbits for ${withoutOrbits.join(", ")}, so those ${NO_GEOMETRY}. --nav can add them`,
      );
    }
  }

  private explainNoPosition(paired: number[]): string {
    const lead = (cause: string) =>
      `there is no position, and ${cause}, so ${NO_GEOMETRY}. Give --position LAT,LON,HEIGHT`;
    const withOrbits = paired.filter((satellite) => this.orbits.satellites.has(satellite)).length;
    if (withOrbits >= FEWEST_FOR_POSITION && this.core.pairedCount >= FEWEST_FOR_POSITION) {
      return lead("none comes of the codes: the orbits lack clocks, are unhealthy or old, or do not fit the ranges");
    }
    return withOrbits < Math.min(paired.length, FEWEST_FOR_POSITION)
      ? `${lead("too few satellites have orbits to compute one")}, or more orbits with --nav`
      : lead("too few satellites are tracked on two frequencies to compute one");
  }

  private sayOnce(topic: string, message: string): void {
    if (!this.said.has(topic)) this.warn(message);
    this.said.add(topic);
  }
}
