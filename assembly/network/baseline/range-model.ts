// What the ionosphere-free phase holds besides its ambiguities, once the range model is taken off.
import { square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { Ray } from "../range/ray";
import { SkySatellite } from "../range/sky";
import { Station } from "../station";
import { ArcFilter, FREE_M } from "./arc-filter";
import { IONOSPHERE_FREE, Track } from "./track";
import { VarianceFactor } from "./variance-factor";

/** The first three shared states are the station's ECEF offset from its site. */
const ZENITH_DELAY = 3;
const COMMON_DELAY = 4;
const GRADIENT_NORTH = 5;
const GRADIENT_EAST = 6;
/** Ocean loading and the like, which move a fixed station up and down. */
const LOADING = 7;
export const RANGE_STATES = 8;

/** Each satellite's own errors: multipath with uneven weather, and its orbit along and across the track. */
export const LOCAL = 0;
export const ALONG = 1;
export const ACROSS = 2;
/** Without the spatial prediction, each satellite has to find the relative zenith delay for itself. */
const OWN_DELAY = 3;
/** On a shorter baseline, a metre of orbit error is less than 2 mm. */
const ORBITS_MATTER_M: f64 = 40e3;

// Standard deviations. Those of the weather hold between distant stations, and shrink as the stations near.
const WEATHER_SCALE_M: f64 = 300e3;
const RELATIVE_DELAY_M: f64 = 0.06;
const LEAST_DELAY_M: f64 = 0.005;
const DELAY_PER_CLIMB: f64 = 2e-5;
const COMMON_DELAY_M: f64 = 0.08;
const GRADIENT_M: f64 = 0.001;
const LOADING_M: f64 = 0.015;
const ACROSS_PER_ALONG: f64 = 0.6;
// These hold in the zenith.
const UNEVEN_WEATHER_M: f64 = 0.003;
const MULTIPATH_M: f64 = 0.003;
const NOISE_M: f64 = 0.006;

const HOUR_S: f64 = 3600;
/** A fixed station's offset may walk by 3 mm in an hour, so that an antenna that is moved gets noticed. */
const OFFSET_LIFETIME_S: f64 = 2 * HOUR_S * (FREE_M / 0.003) * (FREE_M / 0.003);

const parallax = new Vector();

export class RangeModel {
  readonly filter: ArcFilter;
  /** From 0 to 1: how unlike the weather at the two ends is. */
  private apart: f64 = 0;
  private delayM: f64 = 0;

  /** `shareDelay` lets the satellites learn one relative zenith delay together: Dai's second procedure. */
  constructor(private readonly shareDelay: bool) {
    const errors = (shareDelay ? ACROSS : OWN_DELAY) + 1;
    this.filter = new ArcFilter(IONOSPHERE_FREE, RANGE_STATES, errors, new VarianceFactor(1, 50, 600, 0.5));
  }

  reset(station: Station, base: Station): void {
    const filter = this.filter;
    const lengthM = station.distanceTo(base);
    this.apart = sqrt(lengthM / (lengthM + WEATHER_SCALE_M));
    const climbM = min(abs(station.site.heightM - base.site.heightM), 2000);
    this.delayM = LEAST_DELAY_M + RELATIVE_DELAY_M * this.apart + DELAY_PER_CLIMB * climbM;
    const shared = this.shareDelay ? 1.0 : 0.0;
    for (let axis = 0; axis < 3; axis++) filter.define(axis, FREE_M, station.isRover ? 0 : OFFSET_LIFETIME_S);
    filter.define(ZENITH_DELAY, shared * this.delayM, 48 * HOUR_S);
    filter.define(COMMON_DELAY, shared * COMMON_DELAY_M, 48 * HOUR_S);
    filter.define(GRADIENT_NORTH, shared * GRADIENT_M * this.apart, 3 * HOUR_S);
    filter.define(GRADIENT_EAST, shared * GRADIENT_M * this.apart, 3 * HOUR_S);
    filter.define(LOADING, station.isRover ? 0 : LOADING_M * square(this.apart), 4 * HOUR_S);
    filter.defineError(LOCAL, HOUR_S / 4);
    filter.defineError(ALONG, 6 * HOUR_S);
    filter.defineError(ACROSS, 6 * HOUR_S);
    filter.defineError(OWN_DELAY, 48 * HOUR_S);
    const lastError = lengthM > ORBITS_MATTER_M ? ACROSS : LOCAL;
    filter.reset((this.shareDelay ? lastError : OWN_DELAY) + 1);
  }

  describe(track: Track, station: Station, base: Station): void {
    const series = track.series[IONOSPHERE_FREE];
    const ray = track.ray as Ray;
    const site = station.site;
    const factors = series.factors;
    const perHeight = station.troposphere.heightSlope * ray.wetMapping;
    const perGradient = ray.wetMapping / ray.sinElevation;
    factors[0] = perHeight * site.up.x - ray.direction.x;
    factors[1] = perHeight * site.up.y - ray.direction.y;
    factors[2] = perHeight * site.up.z - ray.direction.z;
    factors[ZENITH_DELAY] = ray.wetMapping;
    factors[COMMON_DELAY] = ray.wetMapping - (track.baseRay as Ray).wetMapping;
    factors[GRADIENT_NORTH] = perGradient * ray.direction.dot(site.north);
    factors[GRADIENT_EAST] = perGradient * ray.direction.dot(site.east);
    factors[LOADING] = -ray.sinElevation;

    const sky = ray.sky as SkySatellite;
    const orbitM = sky.orbitSigmaM + base.doubtM;
    parallax.setSum(ray.direction, (track.baseRay as Ray).direction, -1);
    series.valueM = track.ionosphereFreeM;
    series.noiseM = NOISE_M * track.lowness;
    series.errorsM[LOCAL] = (MULTIPATH_M + UNEVEN_WEATHER_M * this.apart) / track.sinElevation;
    series.errorsM[ALONG] = orbitM * parallax.dot(sky.along);
    series.errorsM[ACROSS] = ACROSS_PER_ALONG * orbitM * parallax.dot(sky.across);
    series.errorsM[OWN_DELAY] = this.delayM * ray.wetMapping;
  }
}
