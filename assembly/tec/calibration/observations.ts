// The two things that an arc tells the filter. Its codes give offset less bias; its phase gives offset plus the model.
import { TEC_SYSTEMS } from "../../../host/model/signals";
import { clamp, square } from "../../math/scalar";
import { Track, visible } from "../track";
import { addRay } from "./ionosphere";
import { addJumpTerm } from "./probation";
import { filter } from "./states";
import { T } from "./tune";

/** Code multipath takes about this long to change. */
const CODE_MEMORY_S: f64 = 60;
const FIRST_CODE_VARIANCE: f64 = 9;

/** By system: the variance of a minute's code TEC at the zenith. Antennas and sites differ by a factor of ten. */
export const codeVariances = new StaticArray<f64>(TEC_SYSTEMS).fill(FIRST_CODE_VARIANCE);
/** The model's misses over what was expected of it, squared. It rises in storms and bubbles. */
let roughness = 1.0;

let irregularity = 0.0;
export function noteIrregularity(): void {
  let sum = 0.0;
  let count = 0.0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (isNaN(track.roti.value) || !track.look.known || track.look.sinElevation < 0.34) continue;
    sum += min(track.roti.value, 5);
    count++;
  }
  irregularity = max(0.9 * irregularity, sum / max(count, 1));
}

export function forgetNoise(): void {
  codeVariances.fill(FIRST_CODE_VARIANCE);
  roughness = 1;
}

function nextStrike(strikes: i32, missTec: f64): i32 {
  return missTec > 0 ? max(strikes, 0) + 1 : min(strikes, 0) - 1;
}

/** Gives an outlier no more pull than an observation at three sigma has. */
function updateRobustly(missTec: f64, variance: f64): void {
  filter.update(missTec, max(variance, square(missTec / 3) - filter.predictedVariance));
}

/** The variance of the mean of the codes gathered so far, over that of a minute at the zenith. */
function codeDilution(track: Track): f64 {
  // Within the multipath's memory, more epochs add next to nothing.
  return 1 / max(track.calibration.codeWeight / CODE_MEMORY_S, square(track.look.quality()) / 2);
}

export function codeVariance(track: Track): f64 {
  return T[25] * codeVariances[track.system] * codeDilution(track) + square(T[26]);
}

/** Returns how far the codes were from what was expected. */
export function observeCodes(track: Track): f64 {
  const arc = track.calibration;
  filter.begin();
  filter.term(arc.offset, 1);
  filter.term(arc.bias, -1);
  addJumpTerm();
  const missTec = arc.codeSum / arc.codeWeight - filter.predict();
  const variance = codeVariance(track);
  const outlying =
    abs(missTec) > max(4, 3 * sqrt(codeVariances[track.system] * codeDilution(track) + filter.predictedVariance));
  arc.codeStrikes = outlying ? nextStrike(arc.codeStrikes, missTec) : 0;
  if (!outlying) {
    const seen = square(missTec) / (codeDilution(track) * (1 + filter.predictedVariance / variance));
    codeVariances[track.system] = clamp(0.995 * codeVariances[track.system] + 0.005 * seen, 0.25, 400);
    updateRobustly(missTec, variance);
    arc.levelledWeight += arc.codeWeight;
  } else {
    codeVariances[track.system] *= 1.005;
    arc.lastMissTec = -missTec;
  }
  arc.codeSum = 0;
  arc.codeWeight = 0;
  return missTec;
}

/** `spanS`: the time that this observation stands for. Returns how far slant TEC was from the model's. */
export function observePhase(track: Track, spanS: f64): f64 {
  const arc = track.calibration;
  if (track.look.sinElevation < T[27]) return 0;
  filter.begin();
  filter.term(arc.offset, 1);
  const modelVariance =
    square(addRay(track.look)) +
    square(T[48] * irregularity) +
    (track.roti.value > 0 ? square(T[49] * track.roti.value) : 0);
  const missTec = track.phaseTec - filter.predict();
  const expected = modelVariance * roughness + filter.predictedVariance;
  const outlying = abs(missTec) > max(5, (filter.variance(arc.bias) > 50 ? 3 : 5) * sqrt(expected));
  arc.modelStrikes = outlying ? nextStrike(arc.modelStrikes, missTec) : 0;
  roughness = clamp(roughness * (1 + T[36] * (min(square(missTec) / expected, 9) - 1)), T[37], 100);
  if (outlying) {
    arc.lastMissTec = missTec;
    return missTec;
  }
  // The model's errors last, so an observation soon after the last one is mostly the same observation.
  const repetition = arc.modelled ? max((60 * T[28]) / spanS, 1) : T[45];
  arc.modelled = true;
  filter.update(
    missTec,
    repetition * max(modelVariance * roughness, square(missTec / T[38]) - filter.predictedVariance),
  );
  return missTec;
}
