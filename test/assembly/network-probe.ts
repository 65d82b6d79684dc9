// Exports parts of the network core that the product reaches only indirectly, so that each can be tested on its own.
import { Site } from "../../assembly/gnss/geodesy";
import { Lambda } from "../../assembly/math/lambda";
import { DEGREE } from "../../assembly/math/scalar";
import { Vector } from "../../assembly/math/vector";
import { addTide, placeSunAndMoon } from "../../assembly/network/range/tides";
import { Troposphere } from "../../assembly/network/range/troposphere";

/** Results that are lists. */
const values = new StaticArray<f64>(64);
const lambda = new Lambda(40, 3);
const site = new Site();
const place = new Vector();
const troposphere = new Troposphere();

export function valueBuffer(): usize {
  return changetype<usize>(values);
}

export function setEstimate(entry: i32, value: f64): void {
  lambda.estimate[entry] = value;
}

export function setCovariance(row: i32, column: i32, value: f64): void {
  lambda.covariance[row * lambda.capacity + column] = value;
}

/** Returns the number of candidates. */
export function search(size: i32, reals: i32, depth: i32): i32 {
  return lambda.decorrelate(size, reals) && lambda.search(depth, Infinity) ? lambda.count : 0;
}

/** Puts the candidate in `values`, and returns its squared distance. */
export function candidate(index: i32): f64 {
  for (let entry = 0; entry < lambda.capacity; entry++)
    values[entry] = lambda.candidates[index * lambda.capacity + entry];
  return lambda.distances[index];
}

export function remainingVariance(entry: i32): f64 {
  return lambda.remainingVariance(entry);
}

export function tide(x: f64, y: f64, z: f64, time: f64): void {
  placeSunAndMoon(time);
  place.set(x, y, z);
  addTide(place);
  values[0] = place.x - x;
  values[1] = place.y - y;
  values[2] = place.z - z;
}

/** Returns the slant delay, and puts the dry and the wet zenith delay in `values`. */
export function delay(latitudeDeg: f64, heightM: f64, time: f64, elevationDeg: f64): f64 {
  site.moveToGeodetic(latitudeDeg * DEGREE, 0, heightM);
  troposphere.place(site, time);
  values[0] = troposphere.dryZenithM;
  values[1] = troposphere.wetZenithM;
  return troposphere.delayM(Math.sin(elevationDeg * DEGREE));
}
