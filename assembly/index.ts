import { processEpoch as processTec, reportEpoch as reportTec } from "./tec/epoch";
import { settings } from "./tec/station";
import { followWeather, reportWeather } from "./weather/epoch";

export { loadBroadcastOrbit, loadPreciseOrbit, orbitBuffer } from "./gnss/orbits";
export { endAllArcs } from "./tec/arcs";
export * from "./tec/calibration/interface";
export * from "./tec/interface";
export * from "./tec/memory";
export {
  forgetPosition,
  heightM,
  isUserPositionContradicted,
  latitudeDeg,
  longitudeDeg,
  offerPosition,
  positionOrigin,
  setUserPosition,
} from "./tec/position";
export * from "./weather/interface";

/** Takes in the epoch buffer. With `report`, writes the rows and the zenith, and returns the count of rows. */
export function processEpoch(report: bool): i32 {
  processTec(false);
  if (settings.calibrating) followWeather();
  return report ? reportEpoch() : 0;
}

/** Writes the rows and the zenith of the last epoch. It changes nothing else. */
export function reportEpoch(): i32 {
  const count = reportTec();
  reportWeather(count);
  return count;
}
