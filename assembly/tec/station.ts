// What every part of the station core shares.
import { Site } from "../gnss/geodesy";

/** The slow parts (orbits, ROTI, multipath, calibration) run at this step whatever the receiver's rate. */
export const SAMPLE_S: f64 = 30;
/** Time tags sit some milliseconds off the second. */
export const TAG_TOLERANCE_S: f64 = 0.024;
/** The thin shell of `vtec` and the pierce point. */
export const SHELL_HEIGHT_M: f64 = 450e3;

export const site = new Site();

class Settings {
  /** Rows below this are not reported. */
  maskDeg: f64 = -90;
  /** Off when only arcs and phases are wanted, as for a network. */
  calibrating: bool = true;
}

export const settings = new Settings();
