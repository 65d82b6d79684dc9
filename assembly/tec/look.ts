import { satelliteState } from "../gnss/orbits";
import { SatelliteState } from "../gnss/satellite-state";
import { Vector } from "../math/vector";
import { SAMPLE_S, site } from "./station";

const state = new SatelliteState();

/** The direction to a satellite. The orbit is evaluated once in 30 s; between, the direction moves in a line. */
export class Look {
  known: bool = false;
  /** As of the last `refresh`, like `sinElevation`. */
  readonly direction: Vector = new Vector();
  sinElevation: f64 = 0;
  distanceM: f64 = 0;
  private time: f64 = 0;
  private readonly rate: Vector = new Vector();
  private hasRate: bool = false;

  refresh(satellite: i32, time: f64): void {
    this.known = site.known && satelliteState(satellite, time, state);
    if (!this.known) return;
    this.distanceM = site.aim(state.position, this.direction);
    this.sinElevation = this.direction.dot(site.up);
    this.time = time;
    this.rate.set(0, 0, 0);
    this.hasRate = false;
  }

  ageS(time: f64): f64 {
    return time - this.time;
  }

  /** The sine of the elevation as a measure of quality: never near zero, and middling while unknown. */
  quality(): f64 {
    return this.known ? max(this.sinElevation, 0.08) : 0.5;
  }

  /** Call it in every epoch between refreshes, so that no result depends on which epochs are reported. */
  follow(satellite: i32): void {
    if (this.hasRate) return;
    this.hasRate = true;
    if (!satelliteState(satellite, this.time + SAMPLE_S, state)) return;
    site.aim(state.position, this.rate);
    this.rate.setSum(this.rate, this.direction, -1);
    this.rate.scale(1 / SAMPLE_S);
  }

  directionAt(time: f64, direction: Vector): void {
    direction.setSum(this.direction, this.rate, time - this.time);
    direction.scale(1 / direction.length());
  }
}
