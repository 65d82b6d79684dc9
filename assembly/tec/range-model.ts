// The ionosphere-free range that orbits predict: geometry, the satellite's clock and the troposphere.
import { LIGHT_SPEED } from "../contract/constellations";
import { EARTH_ROTATION_RAD_S, Site } from "../gnss/geodesy";
import { orbitRevision, satelliteState } from "../gnss/orbits";
import { SatelliteState } from "../gnss/satellite-state";
import { square } from "../math/scalar";
import { Vector } from "../math/vector";

const NODES = 4;
/** A cubic through nodes this far apart follows any satellite's range within 2 mm. */
const SHORTEST_SPACING_S: f64 = 60;
const SEA_LEVEL_DELAY_M: f64 = 2.42;
const SCALE_HEIGHT_M: f64 = 7600;

const state = new SatelliteState();
const direction = new Vector();

/** Where ranges are modelled from. Unlike the station's own position, it does not wander with each code solution. */
class Antenna {
  readonly site: Site = new Site();
  zenithDelayM: f64 = 0;
  revision: i32 = 0;

  moveTo(position: Vector): void {
    this.site.moveTo(position.x, position.y, position.z);
    this.zenithDelayM = SEA_LEVEL_DELAY_M * Math.exp(-max(this.site.heightM, -500) / SCALE_HEIGHT_M);
    this.revision++;
  }
}

export const antenna = new Antenna();

/** Slant over zenith delay, by Chao's dry mapping function. */
export function troposphereMapping(sinElevation: f64): f64 {
  const sin = max(sinElevation, 0);
  return 1 / (sin + 0.00143 / (sin / sqrt(max(1 - square(sin), 1e-12)) + 0.0445));
}

/**
 * One satellite's range as a cubic in the time of transmission. That time is the tag less the code's flight time,
 * so the receiver's clock error has no part in it.
 */
export class RangeModel {
  /** The change since the satellite's previous epoch, both from one orbit. NaN without an orbit or a position. */
  stepM: f64 = NaN;
  /** How fast the direction to the satellite turns, in radians a second. */
  readonly turnRate: Vector = new Vector();

  /** At -2, -1, 0 and 1 spacings from `origin`. */
  private readonly pathsM: StaticArray<f64> = new StaticArray<f64>(NODES);
  private readonly clocksS: StaticArray<f64> = new StaticArray<f64>(NODES);
  private readonly lastDirection: Vector = new Vector();
  private precise: bool = false;
  private origin: f64 = NaN;
  private spacingS: f64 = 0;
  private revision: i32 = -1;
  private clockS: f64 = 0;
  private linear: f64 = NaN;
  private quadratic: f64 = 0;
  private cubic: f64 = 0;

  /** The codes are pseudoranges as the receiver gave them, now and in the satellite's previous epoch. */
  @inline
  follow(satellite: i32, time: f64, codeM: f64, lastTime: f64, lastCodeM: f64, intervalS: f64): void {
    const sinceS = time - this.origin;
    const revision = orbitRevision(satellite) + antenna.revision;
    if (!(sinceS <= this.spacingS && sinceS >= 0) || revision !== this.revision) {
      this.refit(satellite, time, max(nearest(intervalS), SHORTEST_SPACING_S), revision);
    }
    this.stepM = this.rangeM(time, codeM) - this.rangeM(lastTime, lastCodeM);
  }

  /** Less the range at `origin`. */
  @inline
  private rangeM(time: f64, codeM: f64): f64 {
    const sentS = time - this.origin - codeM * (1 / LIGHT_SPEED) - this.clockS;
    return sentS * (this.linear + sentS * (this.quadratic + sentS * this.cubic));
  }

  private refit(satellite: i32, time: f64, spacingS: f64, revision: i32): void {
    const next = this.origin + spacingS;
    const shifting =
      revision === this.revision && spacingS === this.spacingS && time >= next && time <= next + spacingS;
    this.origin = shifting ? next : time;
    this.spacingS = spacingS;
    this.revision = revision;
    for (let node = 0; node < NODES; node++) {
      if (shifting && node < NODES - 1) {
        this.pathsM[node] = this.pathsM[node + 1];
        this.clocksS[node] = this.clocksS[node + 1];
      } else this.evaluate(satellite, node);
    }
    this.fitCubic();
  }

  private evaluate(satellite: i32, node: i32): void {
    const site = antenna.site;
    this.pathsM[node] = NaN;
    if (!site.known || !satelliteState(satellite, this.origin + f64(node - 2) * this.spacingS, state)) return;
    // Precise and broadcast orbits differ by metres, so no cubic goes through both.
    if (state.precise !== this.precise) this.pathsM.fill(NaN);
    this.precise = state.precise;
    const source = state.position;
    const distanceM = site.aim(source, direction);
    const sagnacM = (EARTH_ROTATION_RAD_S / LIGHT_SPEED) * (source.x * site.position.y - source.y * site.position.x);
    this.pathsM[node] = distanceM + sagnacM + antenna.zenithDelayM * troposphereMapping(direction.dot(site.up));
    this.clocksS[node] = state.clockS;
    this.turnRate.setSum(direction, this.lastDirection, -1);
    this.turnRate.scale(1 / this.spacingS);
    this.lastDirection.copy(direction);
  }

  private fitCubic(): void {
    const clocksS = this.clocksS;
    // An SP3 file may lack a clock. Its rate is then learned with the satellite's drift.
    const clocked = !isNaN(clocksS[0] + clocksS[1] + clocksS[2] + clocksS[3]);
    const earliestM = this.changeToM(0, clocked);
    const earlierM = this.changeToM(1, clocked);
    const laterM = this.changeToM(3, clocked);
    const cubicM = (laterM + 3 * earlierM - earliestM) / 6;
    this.clockS = clocked ? clocksS[2] : 0;
    this.linear = ((laterM - earlierM) / 2 - cubicM) / this.spacingS;
    this.quadratic = (laterM + earlierM) / 2 / square(this.spacingS);
    this.cubic = cubicM / (square(this.spacingS) * this.spacingS);
  }

  private changeToM(node: i32, clocked: bool): f64 {
    const clockM = clocked ? LIGHT_SPEED * (this.clocksS[node] - this.clocksS[2]) : 0;
    return this.pathsM[node] - this.pathsM[2] - clockM;
  }
}
