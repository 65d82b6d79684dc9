// What the host reaches of the calibration.
export { calibrationTime, resumeAt } from "./calibrator";
export { modelRoughness, restoreRoughness } from "./observations";
