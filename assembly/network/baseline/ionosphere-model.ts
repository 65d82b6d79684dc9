// What the geometry-free phase holds besides its ambiguities: Dai's equation 4, on top of the tomography for a
// reference station, and on top of the network's correction for a rover.
import { obliquity, pierce } from "../../gnss/geodesy";
import { square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { StationRay } from "../range/station-ray";
import { Station } from "../station";
import { ArcFilter } from "./arc-filter";
import { GEOMETRY_FREE, SingleDifference } from "./single-difference";
import { VarianceFactor } from "./variance-factor";

/** Vertical TEC: its level, its difference between the stations, and how that changes with the pierce point. */
const LEVEL = 0;
const DIFFERENCE = 1;
const GRADIENT_NORTH = 2;
const GRADIENT_EAST = 3;
/** The share of the tomography's prediction that proves wrong. */
const MODEL_ERROR = 4;
/** The antennas' phase centres lie at other heights on the second carrier. */
const ANTENNAS = 5;
const STATES = 6;

// Standard deviations on a quiet day. Their common scale is learned from the data.
const LEVEL_TEC: f64 = 15;
const GRADIENT_TEC_PER_KM: f64 = 0.004;
/** What a rover's correction leaves of the gradient. */
const ROVER_GRADIENT_TEC_PER_KM: f64 = 0.0002;
/** Irregularities differ in proportion to the distance up to their own size, and to its root beyond. */
const IRREGULAR_TEC: f64 = 0.25;
const IRREGULAR_KM: f64 = 100;
const MODEL_ERROR_SHARE: f64 = 0.5;
const ANTENNAS_M: f64 = 0.01;
const MULTIPATH_M: f64 = 0.004;
const NOISE_M: f64 = 0.003;

const HOUR_S: f64 = 3600;
const SHELL_HEIGHT_M: f64 = 400e3;
/** About 1000 km. */
const GRADIENT_SPAN_RAD: f64 = 0.15;

const point = new Vector();

export class IonosphereModel {
  readonly filter: ArcFilter;
  /** Each satellite has its irregularities and, for when it is unaided, its own difference between the stations. */
  private readonly errors: i32;
  private gradientTec: f64 = 0;
  /** The vertical TEC difference between the stations that the shared states leave over on a quiet day. */
  private irregularTec: f64 = 0;

  constructor(spatialPrediction: bool) {
    const errors = spatialPrediction ? 1 : 2;
    this.errors = errors;
    this.filter = new ArcFilter(GEOMETRY_FREE, STATES, errors, new VarianceFactor(2, 20, 300, 0.3));
  }

  reset(station: Station, base: Station): void {
    const filter = this.filter;
    const lengthKm = station.distanceTo(base) / 1000;
    const gradientTec = (station.isRover ? ROVER_GRADIENT_TEC_PER_KM : GRADIENT_TEC_PER_KM) * lengthKm;
    this.gradientTec = gradientTec;
    this.irregularTec = (IRREGULAR_TEC * lengthKm) / sqrt(IRREGULAR_KM * (lengthKm + IRREGULAR_KM));
    filter.define(LEVEL, station.isRover ? 0 : LEVEL_TEC, 12 * HOUR_S);
    filter.define(DIFFERENCE, gradientTec, 6 * HOUR_S);
    filter.define(GRADIENT_NORTH, 0.5 * gradientTec, 3 * HOUR_S);
    filter.define(GRADIENT_EAST, 0.5 * gradientTec, 3 * HOUR_S);
    filter.define(MODEL_ERROR, station.isRover ? 0 : MODEL_ERROR_SHARE, 12 * HOUR_S);
    filter.define(ANTENNAS, ANTENNAS_M, Infinity);
    filter.defineError(0, station.isRover ? HOUR_S / 2 : HOUR_S);
    filter.defineError(1, 6 * HOUR_S);
    filter.reset(this.errors);
  }

  describe(single: SingleDifference, station: Station): void {
    const input = single.inputs[GEOMETRY_FREE];
    const ray = single.ray as StationRay;
    const baseRay = single.baseRay as StationRay;
    const perTecu = single.carriers.metresPerTecu;
    const slantM = perTecu * obliquity(ray.sinElevation, SHELL_HEIGHT_M);
    const modelTec = isNaN(ray.modelTec - baseRay.modelTec) ? 0 : ray.modelTec - baseRay.modelTec;
    pierce(station.site, ray.direction, SHELL_HEIGHT_M, point);
    const factors = input.factors;
    factors[LEVEL] = slantM - perTecu * obliquity(baseRay.sinElevation, SHELL_HEIGHT_M);
    factors[DIFFERENCE] = slantM;
    factors[GRADIENT_NORTH] = (slantM * point.dot(station.site.north)) / GRADIENT_SPAN_RAD;
    factors[GRADIENT_EAST] = (slantM * point.dot(station.site.east)) / GRADIENT_SPAN_RAD;
    factors[MODEL_ERROR] = perTecu * modelTec;
    factors[ANTENNAS] = ray.sinElevation;

    const irregularM = station.isRover ? perTecu * single.predictedSigmaTec : slantM * this.irregularTec;
    input.valueM = single.geometryFreeM - perTecu * (station.isRover ? single.predictedTec : modelTec);
    input.noiseM = NOISE_M * single.noiseFactor;
    input.errorsM[0] = sqrt(square(irregularM) + square(MULTIPATH_M * single.noiseFactor));
    input.errorsM[1] = 0;
    if (!single.unaided) return;
    const gradientsM = 0.5 * Math.hypot(factors[GRADIENT_NORTH], factors[GRADIENT_EAST]);
    input.errorsM[1] = this.gradientTec * Math.hypot(slantM, gradientsM);
    factors.fill(0, DIFFERENCE, GRADIENT_EAST + 1);
  }
}
