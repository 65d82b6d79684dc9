// The satellites around the current epoch, computed once for all stations.
import { CONSTELLATIONS, GLONASS, SATELLITES_PER_SYSTEM, TEC_SATELLITES } from "../../contract/constellations";
import { EARTH_ROTATION_RAD_S } from "../../gnss/geodesy";
import { satelliteState } from "../../gnss/orbits";
import { SatelliteState } from "../../gnss/satellite-state";
import { square } from "../../math/scalar";
import { Vector } from "../../math/vector";

/** A parabola through three places this far apart in time covers every station's transmit time. */
const SPAN_S: f64 = 0.25;
const WORST_ORBIT_M: f64 = 200;
/** Added for a satellite that is unhealthy, or has no clock and so may be placed a millisecond early or late. */
const UNHEALTHY_SIGMA_M: f64 = 2;

const state = new SatelliteState();

/** The orbit's standard error along its track. A baseline sees it in proportion to its length. */
function orbitSigmaM(satellite: i32): f64 {
  if (state.precise) return 0.05 + square(state.ageS / 300);
  const system = satellite / SATELLITES_PER_SYSTEM;
  const constellation = CONSTELLATIONS[system];
  const overdueS = max(state.ageS - constellation.orbitFreshS, 0);
  if (system === GLONASS) return constellation.orbitSigmaM + square(overdueS / 900);
  const geosynchronous = state.position.length() > 4e7;
  return (geosynchronous ? 4.0 : constellation.orbitSigmaM) + 10 * square(overdueS / 3600);
}

export class SkySatellite {
  usable: bool = false;
  /** An unhealthy satellite still gives TEC, but no position. */
  healthy: bool = false;
  orbitSigmaM: f64 = 0;
  /** Unit vectors along the orbit and across its plane. */
  readonly along: Vector = new Vector();
  readonly across: Vector = new Vector();
  /** NaN if unknown. */
  clockS: f64 = NaN;
  private time: f64 = NaN;
  private readonly position: Vector = new Vector();
  private readonly velocity: Vector = new Vector();
  private readonly halfAcceleration: Vector = new Vector();

  moveTo(satellite: i32, time: f64): void {
    if (time === this.time) return;
    this.time = time;
    this.usable = false;
    if (!satelliteState(satellite, time - SPAN_S, state)) return;
    this.velocity.copy(state.position);
    if (!satelliteState(satellite, time + SPAN_S, state)) return;
    this.halfAcceleration.setSum(state.position, this.velocity, 1);
    this.velocity.setSum(state.position, this.velocity, -1);
    this.velocity.scale(0.5 / SPAN_S);
    if (!satelliteState(satellite, time, state)) return;
    this.position.copy(state.position);
    this.halfAcceleration.setSum(this.halfAcceleration, state.position, -2);
    this.halfAcceleration.scale(0.5 / square(SPAN_S));
    this.findAxes();
    this.clockS = state.clockS;
    this.orbitSigmaM = orbitSigmaM(satellite) + (isNaN(state.clockS) || !state.healthy ? UNHEALTHY_SIGMA_M : 0);
    this.healthy = state.healthy;
    // The last test finds three places that are not all from one orbit.
    this.usable = this.orbitSigmaM < WORST_ORBIT_M && this.halfAcceleration.length() < 1;
  }

  /** The ECEF position at `offsetS` after the epoch by the satellite's own clock. */
  placeAt(offsetS: f64, out: Vector): void {
    const trueOffsetS = isNaN(this.clockS) ? offsetS : offsetS - this.clockS;
    out.setSum(this.velocity, this.halfAcceleration, trueOffsetS);
    out.setSum(this.position, out, trueOffsetS);
  }

  private findAxes(): void {
    const place = this.position;
    const along = this.along;
    along.set(-place.y, place.x, 0);
    along.setSum(this.velocity, along, EARTH_ROTATION_RAD_S);
    along.scale(1 / along.length());
    this.across.set(
      place.y * along.z - place.z * along.y,
      place.z * along.x - place.x * along.z,
      place.x * along.y - place.y * along.x,
    );
    this.across.scale(1 / this.across.length());
  }
}

const sky = new StaticArray<SkySatellite>(TEC_SATELLITES);
for (let satellite = 0; satellite < TEC_SATELLITES; satellite++) sky[satellite] = new SkySatellite();

export function satelliteAt(satellite: i32, time: f64): SkySatellite {
  sky[satellite].moveTo(satellite, time);
  return sky[satellite];
}
