// What an arc's codes tell the filter: its offset less its bias.
import { TEC_SYSTEMS } from "../../contract/constellations";
import { clamp, square } from "../../math/scalar";
import { Track } from "../track";
import { noiseFactors, weighSample } from "./code-noise";
import { addJumpTerm } from "./probation";
import { filter } from "./states";

/** Code multipath takes about this long to change; its slower part makes the mean of an arc worse by a factor. */
const CODE_MEMORY_S: f64 = 60;
const SLOW_MULTIPATH_FACTOR: f64 = 3;
/** An antenna's group delay depends on the direction, which no averaging takes out. */
const CODE_FLOOR_TEC: f64 = 2.5;
const FIRST_CODE_VARIANCE: f64 = 9;
/** The noise level follows this many windows; its first value counts as a few. */
const NOISE_MEMORY: f64 = 200;
const FIRST_WINDOWS: f64 = 20;
const SMALLEST_OUTLIER_TEC: f64 = 5;
const OUTLIER_SIGMAS: f64 = 3;

/** By system: the variance of a minute's code TEC at the zenith. Antennas and sites differ by a factor of ten. */
export const codeVariances = new StaticArray<f64>(TEC_SYSTEMS).fill(FIRST_CODE_VARIANCE);
const windows = new StaticArray<f64>(TEC_SYSTEMS).fill(FIRST_WINDOWS);

export function forgetCodeNoise(): void {
  codeVariances.fill(FIRST_CODE_VARIANCE);
  windows.fill(FIRST_WINDOWS);
  noiseFactors.fill(0);
}

/** The variance of a mean of codes with this weight, in seconds at the zenith. */
export function meanCodeVariance(track: Track, weight: f64): f64 {
  return (SLOW_MULTIPATH_FACTOR * codeVariances[track.system] * CODE_MEMORY_S) / weight;
}

/** Moves the sample under way into the window. It is `whole` at a 30-second mark. */
export function finishCodeSample(track: Track, whole: bool): void {
  const arc = track.calibration;
  if (arc.codeWeight > 0 && track.look.known) {
    weighSample(track, arc.codeSum / arc.codeWeight, whole);
    arc.windowSum += arc.codeSum / arc.noiseFactor;
    arc.windowWeight += arc.codeWeight / arc.noiseFactor;
  }
  arc.codeSum = 0;
  arc.codeWeight = 0;
}

/** Starts an observation of the arc's offset less its bias, and returns the prediction. */
export function predictPhaseLessCode(track: Track): f64 {
  filter.begin();
  filter.term(track.calibration.offset, 1);
  filter.term(track.calibration.bias, -1);
  addJumpTerm(track);
  return filter.predict();
}

function learnNoise(system: i32, variance: f64): void {
  windows[system] = min(windows[system] + 1, NOISE_MEMORY);
  codeVariances[system] = clamp(
    codeVariances[system] + (variance - codeVariances[system]) / windows[system],
    0.25,
    4000,
  );
}

/** Takes in the window, unless it is an outlier. */
export function observeCodes(track: Track): void {
  const arc = track.calibration;
  const residualTec = arc.windowSum / arc.windowWeight - predictPhaseLessCode(track);
  arc.codeResidualTec = residualTec;
  // Within the multipath's memory, more epochs add next to nothing.
  const weight = max(arc.windowWeight, (square(track.look.quality) * CODE_MEMORY_S) / 2 / arc.noiseFactor);
  const minutes = weight / CODE_MEMORY_S;
  const expected = max(codeVariances[track.system], arc.codeVariance) / minutes + filter.predictedVariance;
  if (abs(residualTec) > max(SMALLEST_OUTLIER_TEC, OUTLIER_SIGMAS * sqrt(expected))) {
    arc.codeOutliers.add(residualTec, arc.windowWeight, track.lastSeen);
    learnNoise(track.system, 2 * codeVariances[track.system]);
  } else {
    const variance = meanCodeVariance(track, weight) + square(CODE_FLOOR_TEC);
    const observed = (square(residualTec) * minutes * variance) / (variance + filter.predictedVariance);
    // A window that only sets a level says nothing of the noise.
    if (filter.predictedVariance < variance) learnNoise(track.system, observed);
    arc.codeVariance += 0.2 * (observed - arc.codeVariance);
    if (arc.acceptedCodes > 0) arc.codeDriftTec += 0.3 * (residualTec - arc.codeDriftTec);
    arc.codeOutliers.clear();
    arc.acceptedCodes++;
    arc.levelledWeight += arc.windowWeight;
    filter.update(residualTec, max(variance, square(residualTec / OUTLIER_SIGMAS) - filter.predictedVariance));
  }
  arc.windowSum = 0;
  arc.windowWeight = 0;
}
