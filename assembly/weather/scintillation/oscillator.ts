// The receiver's oscillator is what all satellites' phases share, in metres. It is taken out twice: roughly before the
// high-pass, so that slips stand out and gaps can be interpolated; and after it, where no error adds up.
import { SATELLITES } from "../../contract/constellations";
import { median } from "../../math/scalar";
import { channels } from "./channels";

/** With fewer satellites, the median is too much like each of them. */
const FEWEST_WITNESSES = 5;
/** No oscillator changes its rate by this much in one epoch. */
const CLOCK_STEP_M: f64 = 30;
const RATE_GAIN: f64 = 0.1;

/** One value for each satellite. */
const values = new StaticArray<f64>(SATELLITES);
let clockM: f64 = 0;
let clockRateM: f64 = 0;

export function forgetOscillator(): void {
  clockM = clockRateM = 0;
}

/** The median miss of the satellites' predictions, or 0 if there is none. */
function commonMissM(tick: f64): f64 {
  let count = 0;
  let witness = -1;
  for (let i = 0; i < channels.count; i++) {
    const channel = channels.all[i];
    if (channel.tick !== tick || channel.satellite === witness) continue;
    const missM = channel.carrier.missM(channel.phaseM - clockM, tick);
    if (isNaN(missM)) continue;
    values[count++] = missM;
    witness = channel.satellite;
  }
  return count > 0 ? median(values, count) : 0;
}

/**
 * Runs every phase of this epoch through its filter. `epochs` have passed since the last. A clock step also moves the
 * instant of measurement, which each satellite feels by its own range rate, so all phases are bridged over it.
 */
export function filterPhases(tick: f64, epochs: f64, tagStepped: bool): void {
  clockM += epochs * clockRateM;
  const missM = commonMissM(tick);
  const stepped = tagStepped || abs(missM) > CLOCK_STEP_M;
  clockM += missM;
  if (!stepped) clockRateM += (RATE_GAIN * missM) / epochs;
  for (let i = 0; i < channels.count; i++) {
    const channel = channels.all[i];
    if (channel.tick !== tick || isNaN(channel.phaseM)) continue;
    channel.carrier.advance(channel.phaseM - clockM, tick, channel.wavelengthM, stepped || channel.codeStepped);
  }
}

/** Gives each settled channel its filtered phase, less the satellites' median. */
export function samplePhases(tick: f64): void {
  let count = 0;
  let witness = -1;
  for (let i = 0; i < channels.count; i++) {
    const channel = channels.all[i];
    if (channel.satellite === witness || !channel.hasFilteredPhase(tick)) continue;
    values[count++] = channel.carrier.filteredM;
    witness = channel.satellite;
  }
  if (count < FEWEST_WITNESSES) return;
  const commonM = median(values, count);
  for (let i = 0; i < channels.count; i++) {
    const channel = channels.all[i];
    if (channel.hasFilteredPhase(tick))
      channel.sigmaPhi.add((2 * Math.PI * (channel.carrier.filteredM - commonM)) / channel.wavelengthM);
  }
}
