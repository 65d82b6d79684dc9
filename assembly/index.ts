export { loadBroadcastOrbit, loadPreciseOrbit, orbitBuffer } from "./gnss/orbits";
export { endAllArcs } from "./tec/arcs";
export { calibrationTime, resumeAt } from "./tec/calibration/calibrator";
export { modelRoughness, restoreRoughness } from "./tec/calibration/observations";
export { processEpoch, reportEpoch } from "./tec/epoch";
export * from "./tec/interface";
export * from "./tec/memory";
export {
  forgetPosition,
  heightM,
  latitudeDeg,
  longitudeDeg,
  offerPosition,
  positionOrigin,
  setUserPosition,
} from "./tec/position";
