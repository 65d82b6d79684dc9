// A GLONASS satellite's frequency channel, from the input, the broadcast orbit and the rate of its phase.
import { SATELLITES_PER_SYSTEM } from "../../contract/constellations";
import { ORBIT_CHANNEL } from "../../contract/orbit-layout";
import { FINDING_TWO_CHANNELS, FINDING_WRONG_CHANNEL } from "../../contract/screening-layout";
import { broadcastValue } from "../../gnss/orbits";
import { clamp } from "../../math/scalar";
import { note } from "./findings";

/** The share of the frequency by which neighbouring channels differ, on both bands. */
const CHANNEL_SHARE: f64 = 0.5625 / 1602;
/** Over this step one channel makes 2.8 m. */
export const CHANNEL_STEP_M: f64 = 8000;
/** Range travelled, summed over the signals: enough to choose between two channels, and to overrule a sole one. */
const CHOOSING_M: f64 = 1e4;
const OVERRULING_M: f64 = 1.2e6;
/** In channels: the most that one step, which may hold a slip, counts as off. */
const LARGEST_RESIDUAL: f64 = 2;

const measured = new StaticArray<f64>(SATELLITES_PER_SYSTEM);
/** The mean size of the steps' residuals, in channels. */
const scatters = new StaticArray<f64>(SATELLITES_PER_SYSTEM);
const weightsM = new StaticArray<f64>(SATELLITES_PER_SYSTEM);
const chosen = new StaticArray<f64>(SATELLITES_PER_SYSTEM);
chosen.fill(NaN);

/** `gainM`: what the phase, in wavelengths of the chosen channel, gained on the code over the step. */
export function measureChannel(satellite: i32, codeStepM: f64, gainM: f64): void {
  const slot = satellite % SATELLITES_PER_SYSTEM;
  const residual = chosen[slot] + gainM / codeStepM / CHANNEL_SHARE - measured[slot];
  if (!isFinite(residual) || abs(codeStepM) < CHANNEL_STEP_M / 2) return;
  const limit = weightsM[slot] > 0 ? LARGEST_RESIDUAL : 24;
  weightsM[slot] = min(weightsM[slot] + abs(codeStepM), OVERRULING_M);
  const gain = min(abs(codeStepM) / weightsM[slot], 1);
  measured[slot] += gain * clamp(residual, -limit, limit);
  scatters[slot] += gain * (min(abs(residual), LARGEST_RESIDUAL) - scatters[slot]);
}

/** The channel to use, or NaN. It is `given`, which may be NaN, unless something speaks against that. */
export function chooseChannel(satellite: i32, given: f64): f64 {
  const slot = satellite % SATELLITES_PER_SYSTEM;
  const broadcast = broadcastValue(satellite, ORBIT_CHANNEL);
  const estimate = measured[slot];
  let channel = abs(given) <= 24 ? given : broadcast;
  if (abs(broadcast - channel) > 0) {
    note(FINDING_TWO_CHANNELS, satellite, broadcast);
    const margin = chosen[slot] === broadcast ? 0.7 : 0.3;
    if (weightsM[slot] >= CHOOSING_M && abs(estimate - broadcast) < margin * abs(channel - broadcast)) {
      channel = broadcast;
    }
  } else if (weightsM[slot] === OVERRULING_M && abs(nearest(estimate) - channel) > 0) {
    const isSharp = abs(estimate - nearest(estimate)) < 0.15 && scatters[slot] < 0.5;
    if (chosen[slot] === nearest(estimate) || (isSharp && abs(estimate) < 8)) {
      channel = nearest(estimate);
      note(FINDING_WRONG_CHANNEL, satellite, channel);
    }
  }
  chosen[slot] = channel;
  return channel;
}

export function forgetChannel(satellite: i32): void {
  const slot = satellite % SATELLITES_PER_SYSTEM;
  weightsM[slot] = measured[slot] = 0;
}
