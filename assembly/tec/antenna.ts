// Refines the position that ranges are modelled from. An error of 10 m drifts a range by up to 0.06 m in 30 s, which
// a satellite that has just risen could not tell from a slip.
import { LeastSquares } from "../math/least-squares";
import { square } from "../math/scalar";
import { Vector } from "../math/vector";
import { antenna } from "./range-model";
import { site } from "./station";
import { Track, visible } from "./track";

/** Twice what the station's own position may be off before the codes overrule it. */
const FARTHEST_M: f64 = 10000;
const FEWEST_DRIFTS = 5;
/** The error of a drift near the zenith. */
const DRIFT_SIGMA_MPS: f64 = 3e-4;
/** Holds the position in a direction that few satellites leave open. */
const STEP_SIGMA_M: f64 = 30;
/** A smaller correction is not worth new models. */
const SMALLEST_STEP_M: f64 = 3;

const fit = new LeastSquares(4);
const step = new Vector();
const moved = new Vector();

function hasDrift(track: Track): bool {
  return !isNaN(track.model.stepM) && track.slips.ionosphereFree.hasDrift();
}

function isNearSite(position: Vector): bool {
  step.setSum(position, site.position, -1);
  return step.length() < FARTHEST_M;
}

/** Each drift is a common rate, less the turn of the satellite's direction times the position's error. */
function fitDrifts(): bool {
  let count = 0;
  fit.clear();
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (!hasDrift(track)) continue;
    const test = track.slips.ionosphereFree;
    fit.row[0] = -track.model.turnRate.x;
    fit.row[1] = -track.model.turnRate.y;
    fit.row[2] = -track.model.turnRate.z;
    fit.row[3] = 1;
    const variance = square(DRIFT_SIGMA_MPS / track.look.quality) + square(test.scatter.sigma() / 60);
    fit.observe(test.driftMps, 1 / variance);
    count++;
  }
  for (let axis = 0; axis < 3; axis++) fit.damp(axis, 1 / square(STEP_SIGMA_M));
  return count >= FEWEST_DRIFTS && fit.solve();
}

/** What the new position explains leaves the drifts, so no satellite's prediction changes. */
function refine(): void {
  if (!fitDrifts()) return;
  moved.set(fit.solution[0], fit.solution[1], fit.solution[2]);
  moved.setSum(antenna.site.position, moved, 1);
  // The drifts of a moving antenna fit a place far away.
  const plausible = isNearSite(moved);
  step.setSum(moved, antenna.site.position, -1);
  if (plausible && step.length() > SMALLEST_STEP_M) antenna.moveTo(moved);
  else step.set(0, 0, 0);
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (hasDrift(track)) track.slips.ionosphereFree.driftMps += track.model.turnRate.dot(step) - fit.solution[3];
  }
}

export function placeAntenna(sampling: bool): void {
  if (!site.known || (antenna.site.known && !sampling)) return;
  if (antenna.site.known && isNearSite(antenna.site.position)) refine();
  else antenna.moveTo(site.position);
}
