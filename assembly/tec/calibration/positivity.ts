// TEC cannot be negative. A ray that would be tells that its bias is off, so the bias moves; nothing is clamped.
import { obliquity } from "../../gnss/geodesy";
import { square } from "../../math/scalar";
import { SHELL_HEIGHT_M } from "../station";
import { Track, visible } from "../track";
import { hasSureLevel, relearnBias, WELL_KNOWN_VARIANCE } from "./jumps";
import { publishAll } from "./offsets";
import { clearestJumpTec, jumpProbability, steadyCovariance } from "./probation";
import { relearnReceiver } from "./receiver-jumps";
import { filter } from "./states";

const LEAST_VERTICAL_TEC: f64 = 0.5;
const HIGHEST_OBLIQUITY: f64 = 3;
/** The other states follow a lift by this share of their correlation, so that one bad satellite cannot raise all. */
const SHARED_LIFT: f64 = 0.1;
/** Lifting a little further keeps a falling ray from needing it again in every epoch. */
const MARGIN_TEC: f64 = 0.05;

/** A negative TEC proves a jump of the receiver's biases that was already this likely. */
const SUSPECTED: f64 = 0.1;

function shortfallTec(track: Track): f64 {
  return LEAST_VERTICAL_TEC * obliquity(track.look.sinElevation, SHELL_HEIGHT_M) - track.slantTec();
}

/** A shortfall far beyond the filter's sigma, at once or little by little, is a fault of this arc alone. */
function isolateFault(track: Track): void {
  const arc = track.calibration;
  const toleranceTec = 4 + 4 * sqrt(steadyCovariance(arc.offset, arc.offset));
  const faultTec = arc.liftedTec + shortfallTec(track);
  if (faultTec < toleranceTec) return;
  const withJumpsTec = track.phaseTec - filter.state[arc.offset];
  if (jumpProbability() > SUSPECTED && withJumpsTec > 0) relearnReceiver(clearestJumpTec());
  else if (hasSureLevel(track, faultTec) && arc.codeOutliers.count === 0) relearnBias(track, -faultTec);
  else filter.addVariance(arc.offset, square(10 * shortfallTec(track)));
  arc.liftedTec = 0;
  publishAll();
}

function lift(track: Track): void {
  const arc = track.calibration;
  isolateFault(track);
  if (shortfallTec(track) <= 0) return;
  const liftTec = shortfallTec(track) + MARGIN_TEC;
  const step = liftTec / steadyCovariance(arc.offset, arc.offset);
  // Only what moves the bias lasts: the codes take back what moves the offset alone.
  if (steadyCovariance(arc.bias, arc.bias) < WELL_KNOWN_VARIANCE)
    arc.liftedTec += step * steadyCovariance(arc.bias, arc.offset);
  for (let slot = 0; slot < filter.size; slot++) {
    const share = slot === arc.offset || slot === arc.bias ? 1 : SHARED_LIFT;
    filter.state[slot] -= share * step * steadyCovariance(slot, arc.offset);
  }
  publishAll();
}

export function keepPositive(): void {
  // A lift can lower another ray a little, so the rounds go on until none is needed.
  for (let round = 0, lifted = true; lifted && round < 8; round++) {
    lifted = false;
    for (let i = 0; i < visible.count; i++) {
      const track = visible.tracks[i];
      if (!(track.slantTec() < LEAST_VERTICAL_TEC * HIGHEST_OBLIQUITY && track.look.known && shortfallTec(track) > 0))
        continue;
      lift(track);
      lifted = true;
    }
  }
}
