// How noisy a ray's codes are: a product of factors for its system, satellite, direction and signal strength.
// They are learned from the steps between samples, which hold neither the arc's level nor its bias.
import { TEC_SATELLITES, TEC_SYSTEMS } from "../../contract/constellations";
import { clamp, square } from "../../math/scalar";
import { Track } from "../track";

// The stored state holds the factors in this order.
const ELEVATIONS = 9;
const AZIMUTHS = 24;
const STRENGTHS = 16;
const SATELLITES_AT = TEC_SYSTEMS;
const DIRECTIONS_AT = SATELLITES_AT + TEC_SATELLITES;
const STRENGTHS_AT = DIRECTIONS_AT + ELEVATIONS * AZIMUTHS;
const FACTORS = STRENGTHS_AT + TEC_SYSTEMS * STRENGTHS;
const STRENGTH_STEP_DB: f64 = 4;
/** Of a sample at the zenith, before anything is learned. */
const FIRST_VARIANCE: f64 = 6;
/** A step counts as at most this many variances, so that a blunder teaches little. */
const LARGEST_RATIO: f64 = 9;
const LARGEST_LOG: f64 = 6;
/** A slight pull of each factor towards 1, which leaves what all rays share to the system's. */
const SHRINKAGE: f64 = 0.02;
/** Part of a noisy ray's excess is white and averages out, so its mean is worse by only this power of the factor. */
const LASTING_POWER: f64 = 0.7;
/** A burst of large steps lowers the ray's weight at once, for a few samples. */
const SCATTER_GAIN: f64 = 0.5;
/** Codes that have just leapt by this many variances measure nothing. */
export const WILD_SCATTER: f64 = 9;
/** Noisier codes than this are no match for the model. */
export const CLEAN_NOISE_FACTOR: f64 = 3;

/** The logarithm of each factor, and the number of samples behind it. */
export const noiseFactors = new StaticArray<f64>(2 * FACTORS);

/** A stochastic gradient step on the likelihood, whose gain falls from 1 / `priorSamples` as samples come. */
function learn(factor: i32, excess: f64, priorSamples: f64, memorySamples: f64): void {
  const samples = min(noiseFactors[2 * factor + 1] + 1, memorySamples);
  const logarithm = noiseFactors[2 * factor];
  const pull = factor < SATELLITES_AT ? 0 : SHRINKAGE * logarithm;
  noiseFactors[2 * factor] = clamp(logarithm + (excess - pull) / (samples + priorSamples), -LARGEST_LOG, LARGEST_LOG);
  noiseFactors[2 * factor + 1] = samples;
}

function directionOf(track: Track): i32 {
  const sight = track.look.firstSight();
  const row = i32(clamp((sight.elevationDeg / 90) * ELEVATIONS, 0, ELEVATIONS - 1));
  const column = i32(clamp((sight.azimuthDeg / 360 + 0.5) * AZIMUTHS, 0, AZIMUTHS - 1));
  return DIRECTIONS_AT + row * AZIMUTHS + column;
}

function strengthOf(track: Track): i32 {
  const cn0 = track.cn0();
  const step = isNaN(cn0) ? 0 : i32(min(1 + cn0 / STRENGTH_STEP_DB, STRENGTHS - 1));
  return STRENGTHS_AT + track.system * STRENGTHS + step;
}

/** Sets the arc's `noiseFactor` for a sample with this mean. Only a `whole` sample teaches. */
export function weighSample(track: Track, sampleTec: f64, whole: bool): void {
  const arc = track.calibration;
  const satellite = SATELLITES_AT + track.satellite;
  const direction = directionOf(track);
  const strength = strengthOf(track);
  const factor = Math.exp(noiseFactors[2 * satellite] + noiseFactors[2 * direction] + noiseFactors[2 * strength]);
  const variance = (FIRST_VARIANCE * Math.exp(noiseFactors[2 * track.system]) * factor) / square(track.look.quality);
  const ratio = square(sampleTec - arc.sampleTec) / (variance + arc.sampleVariance);
  if (!isNaN(ratio)) arc.codeScatter += SCATTER_GAIN * (ratio - arc.codeScatter);
  if (whole && !isNaN(ratio)) {
    const excess = min(ratio, LARGEST_RATIO) - 1;
    learn(track.system, excess, 10, 500);
    learn(satellite, excess, 60, 1000);
    learn(direction, excess, 20, 200);
    learn(strength, excess, 20, 500);
  }
  arc.sampleTec = sampleTec;
  arc.sampleVariance = variance;
  arc.noiseFactor = Math.pow(factor, LASTING_POWER) * max(arc.codeScatter, 1);
}
