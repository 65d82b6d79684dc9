// Exports parts of the core that the product reaches only indirectly, so that each can be tested on its own.
import { Site } from "../../assembly/gnss/geodesy";
import { klobucharZenithTec } from "../../assembly/gnss/klobuchar";
import { satelliteState } from "../../assembly/gnss/orbits";
import { SatelliteState } from "../../assembly/gnss/satellite-state";
import { Kalman } from "../../assembly/math/kalman";
import { LeastSquares } from "../../assembly/math/least-squares";
import { DEGREE, median } from "../../assembly/math/scalar";
import { Pair, Ranges } from "../../assembly/tec/pair";
import { Ambiguities } from "../../assembly/tec/sunehra";
import { Carriers } from "../../assembly/tec/triple/combinations";

export { loadBroadcastOrbit, loadPreciseOrbit, orbitBuffer } from "../../assembly/gnss/orbits";

/** Arguments and results that are lists. */
const values = new StaticArray<f64>(64);
const filter = new Kalman(256);
const fit = new LeastSquares(3);
const site = new Site();
const state = new SatelliteState();
const pair = new Pair();
const ranges = new Ranges();
const ambiguities = new Ambiguities();
const carriers = new Carriers();

function answer(a: f64, b: f64, c: f64, d: f64 = NaN): void {
  values[0] = a;
  values[1] = b;
  values[2] = c;
  values[3] = d;
}

export function valueBuffer(): usize {
  return changetype<usize>(values);
}

export function medianOf(count: i32): f64 {
  return median(values, count);
}

export function kalmanClear(): void {
  filter.clear();
}

export function kalmanAdd(value: f64, variance: f64): i32 {
  return filter.add(value, variance);
}

export function kalmanRemove(slot: i32): void {
  filter.remove(slot);
}

export function kalmanMix(target: i32, source: i32, factor: f64): void {
  filter.mix(target, source, factor);
}

export function kalmanScale(slot: i32, factor: f64): void {
  filter.scale(slot, factor);
}

export function kalmanObserve(a: i32, factorA: f64, b: i32, factorB: f64, value: f64, variance: f64): void {
  filter.begin();
  filter.term(a, factorA);
  filter.term(b, factorB);
  filter.update(value - filter.predict(), variance);
}

export function kalmanState(slot: i32): f64 {
  return filter.state[slot];
}

export function kalmanCovariance(a: i32, b: i32): f64 {
  return filter.covariance(a, b);
}

/** Fits a parabola to `count` pairs of x and y. */
export function fitParabola(count: i32): bool {
  fit.clear();
  for (let i = 0; i < count; i++) {
    for (let power = 0; power < 3; power++) fit.row[power] = values[2 * i] ** power;
    fit.observe(values[2 * i + 1], 1);
  }
  const solved = fit.solve();
  answer(fit.solution[0], fit.solution[1], fit.solution[2]);
  return solved;
}

export function geodeticRoundTrip(latitudeDeg: f64, longitudeDeg: f64, heightM: f64): void {
  site.moveToGeodetic(latitudeDeg * DEGREE, longitudeDeg * DEGREE, heightM);
  answer(site.latitudeRad / DEGREE, site.longitudeRad / DEGREE, site.heightM);
}

export function klobuchar(latitudeDeg: f64, longitudeDeg: f64, time: f64): f64 {
  site.moveToGeodetic(latitudeDeg * DEGREE, longitudeDeg * DEGREE, 0);
  return klobucharZenithTec(values, site, time);
}

export function orbitAt(satellite: i32, time: f64): bool {
  const known = satelliteState(satellite, time, state);
  answer(state.position.x, state.position.y, state.position.z, state.clockS);
  return known;
}

function setGpsRanges(code1M: f64, code2M: f64, phase1Cycles: f64, phase2Cycles: f64): void {
  pair.set(0, 0, 1575.42e6, 1227.6e6);
  ranges.code1M = code1M;
  ranges.code2M = code2M;
  ranges.phase1M = phase1Cycles * pair.wavelength1M;
  ranges.phase2M = phase2Cycles * pair.wavelength2M;
}

export function sunehraTec(phase1Cycles: f64, phase2Cycles: f64, n1: f64, n2: f64): f64 {
  setGpsRanges(0, 0, phase1Cycles, phase2Cycles);
  ambiguities.n1 = n1;
  ambiguities.n2 = n2;
  return ambiguities.tec(pair, ranges);
}

export function sunehraSolve(code1M: f64, code2M: f64, phase1Cycles: f64, phase2Cycles: f64): void {
  setGpsRanges(code1M, code2M, phase1Cycles, phase2Cycles);
  ambiguities.solve(pair, ranges);
  answer(ambiguities.n1, ambiguities.n2, ambiguities.tec(pair, ranges));
}

export function lanes(highHz: f64, middleHz: f64, lowHz: f64): void {
  carriers.highHz = highHz;
  carriers.middleHz = middleHz;
  carriers.lowHz = lowHz;
  answer(carriers.extraWideLaneM(), carriers.wideLaneM(), carriers.wideLaneTec());
}
