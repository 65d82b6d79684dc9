export { loadBroadcastOrbit, loadPreciseOrbit, orbitBuffer } from "./gnss/orbits";
export { endAllArcs } from "./tec/arcs";
export { processEpoch, reportEpoch } from "./tec/epoch";
export * from "./tec/interface";
export {
  forgetPosition,
  heightM,
  latitudeDeg,
  longitudeDeg,
  offerPosition,
  positionOrigin,
  setUserPosition,
} from "./tec/position";
export { tuneBuffer } from "./tec/calibration/tune";
export { calibrationTime, resumeAt } from "./tec/calibration/calibrator";
export * from "./tec/memory";
