// The calibration, as the host reaches it.

export * from "../final/interface";
export * from "../memory";
export { calibrationTime, resumeAt } from "./calibrator";
export { modelRoughness, restoreRoughness } from "./sky-fit";
