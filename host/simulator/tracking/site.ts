// Where the antenna is, and what the sky above it is like.
import { ecefOf, type Horizon, horizonAt, plus, scaled, type Vector } from "../geometry.js";
import { Random } from "../random.js";
import type { Scenario } from "../scenario.js";
import { cycleAngle } from "../time.js";
import { Ionosphere, type IonosphereState } from "../world/ionosphere.js";
import { solidTide } from "../world/sun-and-moon.js";
import { Troposphere, type ZenithDelays } from "../world/troposphere.js";
import { Surroundings } from "./multipath.js";
import { Trees } from "./trees.js";

const LAP_S = 600;

export interface Motion {
  /** Without the tide, as station coordinates are given. */
  position: Vector;
  velocity: Vector;
}

/** What every satellite's signal meets at one instant. */
export interface Conditions {
  time: number;
  position: Vector;
  tide: Vector;
  ionosphere: IonosphereState;
  zenithDelays: ZenithDelays;
}

export class Site {
  readonly centre: Vector;
  readonly horizon: Horizon;
  readonly surroundings: Surroundings;
  readonly trees?: Trees;
  private readonly ionosphere: Ionosphere;
  private readonly troposphere: Troposphere;

  constructor(readonly scenario: Scenario) {
    this.centre = ecefOf(scenario.position);
    this.horizon = horizonAt(scenario.position);
    this.surroundings = new Surroundings(this.random("surroundings"));
    if (scenario.trees) this.trees = new Trees(this.random("trees"));
    this.ionosphere = new Ionosphere(scenario);
    this.troposphere = new Troposphere(scenario.seed);
  }

  /** A stream that belongs to this station alone: another name or position gives another receiver. */
  random(...purpose: (string | number)[]): Random {
    const { seed, station, position } = this.scenario;
    return new Random(seed, station, position.latitudeDeg, position.longitudeDeg, ...purpose);
  }

  motionAt(time: number): Motion {
    const { east, north } = this.horizon;
    const { moveM } = this.scenario;
    const angle = cycleAngle(time, LAP_S);
    const outward = plus(scaled(east, Math.cos(angle)), north, Math.sin(angle));
    const forward = plus(scaled(north, Math.cos(angle)), east, -Math.sin(angle));
    return { position: plus(this.centre, outward, moveM), velocity: scaled(forward, (2 * Math.PI * moveM) / LAP_S) };
  }

  conditionsAt(time: number): Conditions {
    return {
      time,
      position: this.motionAt(time).position,
      tide: solidTide(this.centre, time),
      ionosphere: this.ionosphere.at(time),
      zenithDelays: this.troposphere.zenithDelays(this.scenario.position, time),
    };
  }
}
