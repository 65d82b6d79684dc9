// The phases' hardware delays, as they show in the three steps. Each satellite's repeat from arc to arc.
import { SATELLITES_PER_SYSTEM, TEC_SATELLITES } from "../../contract/constellations";
import * as layout from "../../contract/state-layout";
import { square, wrapped } from "../../math/scalar";
import { Track } from "../track";

export const tripleOffsets = new StaticArray<f64>(TEC_SATELLITES * layout.TRIPLE_STRIDE);
/** How much an offset wanders from one arc to the next. */
export const WANDER_TEC: f64 = 0.3;

export function forgetAllTripleOffsets(): void {
  tripleOffsets.fill(0);
}

export function forgetTripleOffset(track: Track): void {
  tripleOffsets[track.satellite * layout.TRIPLE_STRIDE + layout.TRIPLE_SIGNAL3] = 0;
}

function hasSignals(at: i32, track: Track): bool {
  return (
    tripleOffsets[at + layout.TRIPLE_SIGNAL3] === track.third.signal &&
    tripleOffsets[at + layout.TRIPLE_SIGNAL2] === track.pair.signal2 &&
    tripleOffsets[at + layout.TRIPLE_SIGNAL1] === track.pair.signal1
  );
}

/** One TRIPLE_... member of what earlier arcs taught about this track's signals; NaN if nothing. */
export function learned(track: Track, member: i32): f64 {
  const at = track.satellite * layout.TRIPLE_STRIDE;
  return hasSignals(at, track) ? tripleOffsets[at + member] : NaN;
}

/** How far off an integer the extra-wide lane sits. Mostly the receiver's doing, so a new satellite takes another's. */
export function extraWideFraction(track: Track): f64 {
  const own = learned(track, layout.TRIPLE_FRACTION_CYCLES);
  if (!isNaN(own)) return own;
  const first = track.system * SATELLITES_PER_SYSTEM;
  for (let satellite = first; satellite < first + SATELLITES_PER_SYSTEM; satellite++) {
    const at = satellite * layout.TRIPLE_STRIDE;
    if (hasSignals(at, track)) return tripleOffsets[at + layout.TRIPLE_FRACTION_CYCLES];
  }
  return wrapped(track.third.extraWideLane, 1);
}

/** Takes in one arc's finding. `offsetTec` counts only up to whole cycles of the wide lane. */
export function learnOffset(track: Track, fraction: f64, offsetTec: f64, variance: f64): void {
  const at = track.satellite * layout.TRIPLE_STRIDE;
  const third = track.third;
  if (!hasSignals(at, track)) {
    tripleOffsets[at + layout.TRIPLE_SIGNAL1] = track.pair.signal1;
    tripleOffsets[at + layout.TRIPLE_SIGNAL2] = track.pair.signal2;
    tripleOffsets[at + layout.TRIPLE_SIGNAL3] = third.signal;
    tripleOffsets[at + layout.TRIPLE_FRACTION_CYCLES] = fraction;
    tripleOffsets[at + layout.TRIPLE_OFFSET_TEC] = offsetTec;
    tripleOffsets[at + layout.TRIPLE_VARIANCE] = variance;
    tripleOffsets[at + layout.TRIPLE_UNSTEADINESS] = f64(third.drifted);
    return;
  }
  const residualTec = wrapped(offsetTec - tripleOffsets[at + layout.TRIPLE_OFFSET_TEC], third.carriers.wideLaneTec());
  let prior = tripleOffsets[at + layout.TRIPLE_VARIANCE] + square(WANDER_TEC);
  const moved = square(residualTec) > 9 * (prior + variance);
  if (moved) prior += square(residualTec);
  const gain = prior / (prior + variance);
  tripleOffsets[at + layout.TRIPLE_FRACTION_CYCLES] +=
    gain * (fraction - tripleOffsets[at + layout.TRIPLE_FRACTION_CYCLES]);
  tripleOffsets[at + layout.TRIPLE_OFFSET_TEC] += gain * residualTec;
  tripleOffsets[at + layout.TRIPLE_VARIANCE] = gain * variance;
  tripleOffsets[at + layout.TRIPLE_UNSTEADINESS] =
    (tripleOffsets[at + layout.TRIPLE_UNSTEADINESS] + f64(moved || third.drifted)) / 2;
}
