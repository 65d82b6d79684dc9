// Published code biases, which overrule the filter's estimates.
import { BEIDOU, GLONASS, GPS } from "../../contract/constellations";
import { STATE_RECEIVER } from "../../contract/state-layout";
import { square } from "../../math/scalar";
import { publishedSatelliteBiasNs, publishedStationBiasNs } from "../host";
import { findSignal } from "../measurements";
import { signalOf } from "../preferences";
import { Track } from "../track";
import { filter, findState, observeDifference, pairKey, predictDifference, priorWeights } from "./states";

const SIGMA_TEC: f64 = 0.15;
/**
 * Where a published value is only nearly the wanted one: a receiver's bias varies with GLONASS's channel and BeiDou's
 * generation, and the P code's bias is a nanosecond or so from that of the C/A code.
 */
const ROUGH_SIGMA_TEC: f64 = 3;
const MEASURED_SIGMA_TEC: f64 = 0.4;
const CIVIL_CODE = signalOf(1, "C");

/** Holds `first` minus `second` to a published value, whatever the estimate was. */
function impose(first: i32, second: i32, valueTec: f64, sigmaTec: f64): void {
  const residualTec = valueTec - predictDifference(first, second);
  if (filter.predictedVariance < 2 * square(sigmaTec) && abs(residualTec) < 3 * sigmaTec) return;
  if (square(residualTec) > 9 * (filter.predictedVariance + square(sigmaTec)))
    filter.addVariance(first, 4 * square(residualTec));
  observeDifference(first, second, valueTec, square(sigmaTec));
}

/** The P code that P1-P2 files and IONEX headers give in place of the track's C/A code; else its own first signal. */
function preciseCodeOf(track: Track): i32 {
  if (track.pair.signal1 !== CIVIL_CODE) return track.pair.signal1;
  return track.system === GPS ? signalOf(1, "W") : track.system === GLONASS ? signalOf(1, "P") : CIVIL_CODE;
}

function satelliteTec(track: Track, signal1: i32): f64 {
  return track.pair.biasTec(1e-9 * publishedSatelliteBiasNs(track.satellite, signal1, track.pair.signal2));
}

function stationTec(track: Track, signal1: i32): f64 {
  return track.pair.biasTec(1e-9 * publishedStationBiasNs(track.satellite, signal1, track.pair.signal2));
}

/** Call it when an arc is taken in. `receiver`: the slot of the receiver's bias. */
export function imposePublished(track: Track, receiver: i32): void {
  const arc = track.calibration;
  const preciseCode = preciseCodeOf(track);
  const ownSatelliteTec = satelliteTec(track, track.pair.signal1);
  const ownStationTec = stationTec(track, track.pair.signal1);
  const exact = isFinite(ownSatelliteTec) && track.system !== GLONASS && track.system !== BEIDOU;
  const ofSatellite = isFinite(ownSatelliteTec) ? ownSatelliteTec : satelliteTec(track, preciseCode);
  const ofStation = isFinite(ownStationTec) ? ownStationTec : stationTec(track, preciseCode);
  const measurable = !exact && track.system === GPS && findSignal(track.satellite, preciseCode) > 0;
  if (isFinite(ofStation)) {
    impose(receiver, -1, ofStation, isFinite(ownStationTec) || measurable ? SIGMA_TEC : ROUGH_SIGMA_TEC);
  }
  if (isFinite(ofSatellite)) impose(arc.bias, receiver, ofSatellite, exact ? SIGMA_TEC : ROUGH_SIGMA_TEC);
  if (isFinite(ofSatellite)) priorWeights[arc.bias] = Infinity;
  arc.publishedPreciseTec = measurable ? ofSatellite : NaN;
  arc.published = isFinite(ofSatellite) || isFinite(ofStation);
  arc.satellitePublished = isFinite(ofSatellite);
  arc.whollyPublished = exact && isFinite(ownStationTec);
}

/** Makes a bias that was published for the P code exact, once that code's offset from C/A has been measured. */
export function refinePublished(track: Track): void {
  const arc = track.calibration;
  const valueTec = arc.publishedPreciseTec + track.pair.tecPerMetre * arc.preciseCodeOffsetM();
  if (isNaN(valueTec)) return;
  arc.publishedPreciseTec = NaN;
  impose(arc.bias, findState(pairKey(STATE_RECEIVER, track.system, track.pair)), valueTec, MEASURED_SIGMA_TEC);
}
