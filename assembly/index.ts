export { loadBroadcastOrbit, loadPreciseOrbit, orbitBuffer } from "./gnss/orbits";
export { endAllArcs } from "./tec/arcs";
export * from "./tec/calibration/interface";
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
