// The tomography as the rest of the network core calls it. Until the host configures it, it predicts nothing.
import { Vector } from "../../math/vector";
import { Grid } from "./grid";
import { Tomography } from "./tomography";

let instance: Tomography | null = null;
const receiverM = new Vector();
const satelliteM = new Vector();

export function tomography(): Tomography | null {
  return instance;
}

/** Allocates, so the host calls it once, before it makes any view of the memory. */
export function tomographyConfigure(rings: i32, columns: i32, bottomM: f64, middleM: f64, topM: f64): void {
  if (rings < 1 || columns < 1 || !(bottomM > 0 && middleM > bottomM && topM > middleM)) return;
  instance = new Tomography(new Grid(rings, columns, bottomM, middleM, topM));
}

/** Sets the time of the observations and predictions that follow. */
export function tomographyBegin(gpsTime: f64): void {
  const model = instance;
  if (model) model.begin(gpsTime);
}

/** A reference station's ray (ECEF metres), and its geometry-free phase in TECU plus a constant for each `arc`. */
// biome-ignore format: a line is a group
export function tomographyObserve(
  station: i32, satellite: i32, arc: i32,
  rx: f64, ry: f64, rz: f64,
  sx: f64, sy: f64, sz: f64,
  phaseTec: f64,
): void {
  const model = aimed(rx, ry, rz, sx, sy, sz);
  if (model) model.observe(station, satellite, arc, receiverM, satelliteM, phaseTec);
}

/** Takes in what was observed since `tomographyBegin`, if an update is due. */
export function tomographyUpdate(): void {
  const model = instance;
  if (model) model.update();
}

/** NaN while nothing is known, and for a ray below the horizon. */
export function tomographySlantTec(rx: f64, ry: f64, rz: f64, sx: f64, sy: f64, sz: f64): f64 {
  const model = aimed(rx, ry, rz, sx, sy, sz);
  return model ? model.slantTec(receiverM, satelliteM) : NaN;
}

/** The standard error of `tomographySlantTec`. Most of it is common to all rays, and cancels in a difference. */
export function tomographySigma(rx: f64, ry: f64, rz: f64, sx: f64, sy: f64, sz: f64): f64 {
  const model = aimed(rx, ry, rz, sx, sy, sz);
  return model ? model.slantSigma(receiverM, satelliteM) : NaN;
}

function aimed(rx: f64, ry: f64, rz: f64, sx: f64, sy: f64, sz: f64): Tomography | null {
  receiverM.set(rx, ry, rz);
  satelliteM.set(sx, sy, sz);
  return instance;
}
