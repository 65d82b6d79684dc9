// The calibration, as the host reaches it.

export { flushJournal, startJournal } from "../final/marks";
export * from "../memory";
export { calibrationTime, resumeAt } from "./calibrator";
export { modelRoughness, restoreRoughness } from "./observations";
