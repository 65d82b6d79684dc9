// What the host calls (host/core/tomography.ts), all of it only after `tomographyConfigure`.
import { MEAN_RADIUS_M } from "../../gnss/geodesy";
import { DEGREE } from "../../math/scalar";
import { tomography } from "./index";
import { Tomography } from "./tomography";

export {
  tomographyBegin,
  tomographyConfigure,
  tomographyObserve,
  tomographySigma,
  tomographySlantTec,
  tomographyUpdate,
} from "./index";

function model(): Tomography {
  return changetype<Tomography>(tomography());
}

export function tomographyUpdatedAt(): f64 {
  return model().updatedAt;
}

export function tomographyOverflows(): i32 {
  return model().overflows;
}

export function tomographyVerticalTec(latitudeDeg: f64, longitudeDeg: f64): f64 {
  return model().verticalTec(latitudeDeg * DEGREE, longitudeDeg * DEGREE);
}

export function tomographyVerticalSigma(latitudeDeg: f64, longitudeDeg: f64): f64 {
  return model().verticalSigma(latitudeDeg * DEGREE, longitudeDeg * DEGREE);
}

// The rays of the latest update.

export function tomographyRays(): i32 {
  return model().rays.count;
}

export function tomographyRayStation(index: i32): i32 {
  return model().rays.at(index).station;
}

export function tomographyRaySatellite(index: i32): i32 {
  return model().rays.at(index).satellite;
}

export function tomographyPierceLatitudeDeg(index: i32, heightM: f64): f64 {
  return model().tracer.latitudeAt(pierceDistanceM(index, heightM)) / DEGREE;
}

export function tomographyPierceLongitudeDeg(index: i32, heightM: f64): f64 {
  return model().tracer.longitudeAt(pierceDistanceM(index, heightM)) / DEGREE;
}

function pierceDistanceM(index: i32, heightM: f64): f64 {
  const observed = model().rays.at(index);
  model().tracer.aim(observed.receiverM, observed.satelliteM);
  return model().tracer.distanceTo(MEAN_RADIUS_M + heightM);
}

// The travelling waves.

export function tomographyWaves(): i32 {
  return model().waves.fit.count;
}

/** waves/wave.ts lists the parameters. */
export function tomographyWaveParameter(wave: i32, parameter: i32): f64 {
  return model().waves.fit.waves[wave].parameters[parameter];
}

// Saving and restoring.

export function tomographyStates(): i32 {
  return model().states.count;
}

/** -1 for the bias of an arc. */
export function tomographyStateCell(state: i32): i32 {
  const key = model().states.key[state];
  return key < model().grid.cells ? key : -1;
}

export function tomographyStateContent(state: i32): f64 {
  return model().states.filter.mean[state];
}

export function tomographyStateVariance(state: i32): f64 {
  return model().varianceOf(state);
}

export function tomographyRestoreTime(gpsTime: f64): void {
  model().updatedAt = gpsTime;
}

export function tomographyRestoreVoxel(cell: i32, content: f64, variance: f64): void {
  model().restore(cell, content, variance);
}
