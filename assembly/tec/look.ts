import { satelliteState } from "../gnss/orbits";
import { SatelliteState } from "../gnss/satellite-state";
import { Vector } from "../math/vector";
import { Sight } from "./sight";
import { SAMPLE_S, site } from "./station";

const state = new SatelliteState();
const between = new Sight();
const moved = new Vector();
const MIDDLING_QUALITY: f64 = 0.5;

/** The direction to a satellite. The orbit is evaluated once in 30 s; between, the direction moves in a line. */
export class Look {
  known: bool = false;
  /** These are as of the last `refresh`. */
  readonly position: Vector = new Vector();
  readonly direction: Vector = new Vector();
  sinElevation: f64 = 0;
  /** The sine of the elevation as a measure of quality: never near zero, and middling while unknown. */
  quality: f64 = MIDDLING_QUALITY;
  /** The satellite at the refresh before that. */
  readonly earlierPosition: Vector = new Vector();
  earlierByS: f64 = NaN;

  private time: f64 = NaN;
  private readonly nextDirection: Vector = new Vector();
  private hasNext: bool = false;
  /** Worked out when first asked for. */
  private readonly first: Sight = new Sight();
  private readonly next: Sight = new Sight();
  private sights: i32 = 0;

  refresh(satellite: i32, time: f64): void {
    this.known = site.known && satelliteState(satellite, time, state);
    this.quality = MIDDLING_QUALITY;
    if (!this.known) return;
    this.earlierPosition.copy(this.position);
    this.earlierByS = time - this.time;
    this.position.copy(state.position);
    site.aim(state.position, this.direction);
    this.sinElevation = this.direction.dot(site.up);
    this.quality = max(this.sinElevation, 0.08);
    this.time = time;
    this.hasNext = false;
    this.sights = 0;
  }

  @inline
  covers(time: f64): bool {
    return this.known && time - this.time <= SAMPLE_S;
  }

  /** Call it in every epoch between refreshes, so that no result depends on which epochs are reported. */
  @inline
  follow(satellite: i32): void {
    if (!this.hasNext) this.findNext(satellite);
  }

  firstSight(): Sight {
    if (this.sights === 0) this.first.aim(this.direction);
    this.sights = max(this.sights, 1);
    return this.first;
  }

  /** Valid until the next call, on any satellite. */
  sightAt(time: f64): Sight {
    const first = this.firstSight();
    if (!this.hasNext) return first;
    const share = (time - this.time) * (1 / SAMPLE_S);
    if (first.changesEvenly()) {
      if (this.sights === 1) this.next.aim(this.nextDirection);
      this.sights = 2;
      between.setBetween(first, this.next, share);
    } else {
      moved.setSum(this.nextDirection, this.direction, -1);
      moved.setSum(this.direction, moved, share);
      moved.scale(1 / moved.length());
      between.aim(moved);
    }
    return between;
  }

  private findNext(satellite: i32): void {
    this.hasNext = true;
    if (satelliteState(satellite, this.time + SAMPLE_S, state)) site.aim(state.position, this.nextDirection);
    else this.nextDirection.copy(this.direction);
  }
}
