// Exports the network's equations and rules one by one, for tests with worked values.
import { Site } from "../../assembly/gnss/geodesy";
import { DEGREE } from "../../assembly/math/scalar";
import { Baseline } from "../../assembly/network/baseline/baseline";
import { ChannelBias } from "../../assembly/network/baseline/channel-bias";
import { wholeClockSteps } from "../../assembly/network/baseline/fault-check";
import { LinearPredictor } from "../../assembly/network/baseline/linear-predictor";
import { SingleDifference } from "../../assembly/network/baseline/single-difference";
import { SlipSearch } from "../../assembly/network/baseline/slip-search";
import { VarianceFactor } from "../../assembly/network/baseline/variance-factor";
import { Integers } from "../../assembly/network/fixing/integers";
import { FIRST_INTEGER, Solution } from "../../assembly/network/fixing/solution";
import { SkySatellite } from "../../assembly/network/range/sky";
import { Carriers, StationRay } from "../../assembly/network/range/station-ray";
import { RayCovariance } from "../../assembly/network/rover/ray-covariance";
import { Station } from "../../assembly/network/station";
import { LayerCrossing } from "../../assembly/network/tomography/waves/plane";
import { PARAMETERS, Wave } from "../../assembly/network/tomography/waves/wave";

export { wholeClockSteps };

/** Arguments and results that are lists. */
const values = new StaticArray<f64>(64);
const gps = new Carriers();
gps.tune(1575.42e6, 1227.6e6);

export function valueBuffer(): usize {
  return changetype<usize>(values);
}

export function combine(phase1M: f64, phase2M: f64, code1M: f64, code2M: f64, n1: f64, wideLane: f64): void {
  values[0] = gps.ionosphereFree(phase1M, phase2M);
  values[1] = gps.melbourneWubbena(phase1M, phase2M, code1M, code2M);
  values[2] = gps.ionosphereFreeBiasM(n1, wideLane);
  values[3] = gps.geometryFreeBiasM(n1, wideLane);
  values[4] = gps.metresPerTecu;
}

/** Feeds the first `count` values 30 s apart, and predicts the next. */
export function predictLine(count: i32): f64 {
  const line = new LinearPredictor();
  line.start(values[0], 0.005, 1);
  for (let index = 1; index < count; index++) {
    line.expect(30, 0.005, 0, 0);
    line.update(30, values[index]);
  }
  return line.valueAfter(30);
}

export function searchSlip(rangeM: f64, ionosphereM: f64, sigmaM: f64): bool {
  const search = new SlipSearch();
  search.rangeM = rangeM;
  search.ionosphereM = ionosphereM;
  search.rangeVariance = search.ionosphereVariance = sigmaM * sigmaM;
  search.search(gps);
  values[0] = search.n1;
  values[1] = search.wideLane;
  return search.isUnambiguous;
}

const factor = new VarianceFactor(1, 9, 600, 0.5);

export function addToFactor(squaredError: f64, times: i32): f64 {
  for (let time = 0; time < times; time++) factor.add(squaredError);
  values[0] = f64(factor.isOutdated);
  return factor.value;
}

export function learnChannelBias(slopeM: f64, learnings: i32, forgettings: i32): f64 {
  const bias = new ChannelBias(0.002);
  for (let step = 0; step < learnings; step++) bias.learn(slopeM, 0, 0);
  for (let step = 0; step < forgettings; step++) bias.forget();
  return bias.slopeM;
}

// A baseline along the equator, and one satellite.

function stationAt(index: i32, longitudeDeg: f64): Station {
  const site = new Site();
  site.moveToGeodetic(0, longitudeDeg * DEGREE, 0);
  return new Station(index, site.position.x, site.position.y, site.position.z, false);
}

function rayOf(station: Station, azimuthDeg: f64, elevationDeg: f64, modelTec: f64): StationRay {
  const ray = new StationRay();
  const site = station.site;
  const level = Math.cos(elevationDeg * DEGREE);
  ray.sinElevation = Math.sin(elevationDeg * DEGREE);
  ray.direction.setSum(ray.direction, site.up, ray.sinElevation);
  ray.direction.setSum(ray.direction, site.north, level * Math.cos(azimuthDeg * DEGREE));
  ray.direction.setSum(ray.direction, site.east, level * Math.sin(azimuthDeg * DEGREE));
  ray.wetMapping = 1 / ray.sinElevation;
  ray.modelTec = modelTec;
  const sky = new SkySatellite();
  sky.orbitSigmaM = 2;
  sky.along.copy(base.site.east);
  ray.sky = sky;
  return ray;
}

const base = stationAt(0, 0);
const station = stationAt(1, 1);
const baseline = new Baseline(station, base, true);
const unpredicted = new Baseline(station, base, false);

/** Gives the measurement, then from 8 the shared states' factors, from 16 their priors, and from 24 the own errors. */
export function describe(combination: i32, azimuthDeg: f64, elevationDeg: f64, modelTec: f64, unaided: bool): void {
  const used = unaided ? unpredicted : baseline;
  const single = new SingleDifference();
  single.carriers.tune(gps.frequency1Hz, gps.frequency2Hz);
  single.attach(rayOf(station, azimuthDeg, elevationDeg, modelTec), rayOf(base, azimuthDeg, elevationDeg, 0));
  single.unaided = unaided;
  used.reset();
  used.range.describe(single, station, base);
  used.ionosphere.describe(single, station);
  const input = single.inputs[combination];
  values[0] = input.valueM;
  for (let state = 0; state < used.filter(combination).shared; state++) {
    values[8 + state] = input.factors[state];
    values[16 + state] = sqrt(used.filter(combination).kalman.variance(state));
  }
  for (let error = 0; error < input.errorsM.length; error++) values[24 + error] = input.errorsM[error];
}

const solution = new Solution();
const integers = new Integers(solution);

/** Whether a wide lane with this float and standard error gets fixed; `earlierFix` is that of the previous step, at 0. */
export function isFixed(cycles: f64, sigma: f64, earlierFix: i32): bool {
  const single = new SingleDifference();
  single.fix = earlierFix;
  solution.pairs.count = 0;
  solution.pairs.add(single);
  solution.kalman.clear();
  for (let slot = 0; slot < FIRST_INTEGER; slot++) solution.kalman.add(0, 1);
  solution.kalman.add(cycles, sigma * sigma);
  solution.kalman.add(0.5, 1000);
  integers.resolve(baseline);
  return integers.fixed[FIRST_INTEGER];
}

/** Gives the expected difference of the two stations' zenith rays, and its variance. */
export function krigingPrior(modelTec: f64): void {
  const covariances = new RayCovariance();
  const own = covariances.pointOf(station, rayOf(station, 0, 90, modelTec));
  const other = covariances.pointOf(base, rayOf(base, 0, 90, 0));
  values[0] = covariances.expected(own, other);
  values[1] = covariances.covariance(own, other, own, other);
}

const derivatives = new StaticArray<f64>(PARAMETERS);

/** Takes the wave's parameters from `values`, and puts the derivatives by them from 8 on. */
export function waveTec(eastKm: f64, eastSlope: f64, time: f64, origin: f64): f64 {
  const wave = new Wave();
  for (let index = 0; index < PARAMETERS; index++) wave.parameters[index] = values[index];
  wave.advance(origin);
  const crossing = new LayerCrossing();
  crossing.time = time;
  crossing.eastKm = eastKm;
  crossing.northKm = 100;
  crossing.eastSlope = eastSlope;
  crossing.obliquity = Math.hypot(1, eastSlope);
  const tec = wave.slantTec(crossing, derivatives, 0);
  for (let index = 0; index < PARAMETERS; index++) values[8 + index] = derivatives[index];
  return tec;
}
