import { IONOSPHERE_CONSTANT, LIGHT_SPEED } from "../../contract/constellations";
import * as layout from "../../contract/layout";
import { EARTH_ROTATION_RAD_S } from "../../gnss/geodesy";
import { square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { SkySatellite } from "./sky";

/** No ionosphere and no hardware delay one code this much more than the other. */
const MOST_CODE_DIFFERENCE_M: f64 = 300;

/** A satellite's two carriers, and the combinations of measurements on them. */
export class Carriers {
  frequency1Hz: f64 = 0;
  frequency2Hz: f64 = 0;
  wavelength1M: f64 = 0;
  wavelength2M: f64 = 0;
  wideLaneM: f64 = 0;
  narrowLaneM: f64 = 0;
  /** Of the geometry-free phase. */
  metresPerTecu: f64 = 0;
  /** The ionosphere-free combination is the first measurement plus this many times the first minus the second. */
  ionosphereFreeFactor: f64 = 0;

  tune(frequency1Hz: f64, frequency2Hz: f64): void {
    if (frequency1Hz === this.frequency1Hz && frequency2Hz === this.frequency2Hz) return;
    this.frequency1Hz = frequency1Hz;
    this.frequency2Hz = frequency2Hz;
    this.wavelength1M = LIGHT_SPEED / frequency1Hz;
    this.wavelength2M = LIGHT_SPEED / frequency2Hz;
    this.wideLaneM = LIGHT_SPEED / (frequency1Hz - frequency2Hz);
    this.narrowLaneM = LIGHT_SPEED / (frequency1Hz + frequency2Hz);
    this.metresPerTecu = IONOSPHERE_CONSTANT * (1 / square(frequency2Hz) - 1 / square(frequency1Hz));
    this.ionosphereFreeFactor = square(frequency2Hz) / (square(frequency1Hz) - square(frequency2Hz));
  }

  equals(other: Carriers): bool {
    return this.frequency1Hz === other.frequency1Hz && this.frequency2Hz === other.frequency2Hz;
  }

  ionosphereFree(firstM: f64, secondM: f64): f64 {
    return firstM + this.ionosphereFreeFactor * (firstM - secondM);
  }

  /** Wide-lane phase minus narrow-lane code: only the wide-lane ambiguity is left. */
  melbourneWubbena(phase1M: f64, phase2M: f64, code1M: f64, code2M: f64): f64 {
    const wideM = this.wideLaneM * (phase1M / this.wavelength1M - phase2M / this.wavelength2M);
    return wideM - this.narrowLaneM * (code1M / this.wavelength1M + code2M / this.wavelength2M);
  }

  /** What N1 and the wide lane N1 - N2 add to the ionosphere-free phase (Colombo's equation 2). */
  ionosphereFreeBiasM(n1: f64, wideLane: f64): f64 {
    return this.narrowLaneM * n1 + this.ionosphereFreeFactor * this.wavelength2M * wideLane;
  }

  geometryFreeBiasM(n1: f64, wideLane: f64): f64 {
    return this.wavelength1M * n1 - this.wavelength2M * (n1 - wideLane);
  }
}

/** One station's measurements of one satellite, and what the range model expects of them. */
export class StationRay {
  satellite: i32 = 0;
  signal1: i32 = 0;
  signal2: i32 = 0;
  arc: i32 = 0;
  readonly carriers: Carriers = new Carriers();
  code1M: f64 = 0;
  code2M: f64 = 0;
  phase1M: f64 = 0;
  phase2M: f64 = 0;
  /** The satellite when it sent the signal, in the ECEF frame of that instant. */
  readonly source: Vector = new Vector();
  sky: SkySatellite | null = null;
  readonly direction: Vector = new Vector();
  sinElevation: f64 = 0;
  /** Distance and troposphere. */
  rangeM: f64 = 0;
  wetMapping: f64 = 0;
  /** Slant TEC from the tomography at the latest filter step; NaN where it has none. */
  modelTec: f64 = NaN;

  /** False for a row that cannot be used. */
  read(rows: StaticArray<f64>, at: i32): bool {
    this.satellite = i32(rows[at + layout.ROW_SATELLITE]);
    this.signal1 = i32(rows[at + layout.ROW_SIGNAL1]);
    this.signal2 = i32(rows[at + layout.ROW_SIGNAL2]);
    this.arc = i32(rows[at + layout.ROW_ARC]);
    this.carriers.tune(rows[at + layout.ROW_FREQUENCY1_HZ], rows[at + layout.ROW_FREQUENCY2_HZ]);
    this.code1M = rows[at + layout.ROW_CODE1_M];
    this.code2M = rows[at + layout.ROW_CODE2_M];
    this.phase1M = rows[at + layout.ROW_PHASE1_M];
    this.phase2M = rows[at + layout.ROW_PHASE2_M];
    const finite = isFinite(this.phase1M + this.phase2M + this.carriers.ionosphereFreeFactor);
    return finite && this.carriers.ionosphereFreeFactor > 0 && abs(this.code1M - this.code2M) < MOST_CODE_DIFFERENCE_M;
  }

  /** Sets `direction` and returns the distance, allowing for the Earth's rotation while the signal travels. */
  aimFrom(antenna: Vector): f64 {
    const direction = this.direction;
    const source = this.source;
    direction.setSum(source, antenna, -1);
    const turnRad = (EARTH_ROTATION_RAD_S * direction.length()) / LIGHT_SPEED;
    direction.x += turnRad * (source.y - 0.5 * turnRad * source.x);
    direction.y -= turnRad * (source.x + 0.5 * turnRad * source.y);
    const distanceM = direction.length();
    direction.scale(1 / distanceM);
    return distanceM;
  }
}
