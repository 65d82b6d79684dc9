// Slips that the live tests let pass, found with the epochs after them: at an arc's start, where no trend was known, and
// where the ionosphere-free phase is blind or missing. docs/archives.md gives the rule.
import { TEC_SATELLITES } from "../../contract/constellations";
import { untouchedArray } from "../../math/kernels";
import { square } from "../../math/scalar";
import { Track } from "../track";
import { slipFound } from "./host";

/** The epochs that count on either side of a step. */
const REACH = 8;
const KEPT = 32;
const SMALLEST_SLIP_TEC: f64 = 0.2;
/** Without the wide lane's word, a step must be this large, and stand this far out of its neighbours' scatter. */
const LONE_STEP_TEC: f64 = 0.4;
const LONE_STEP_SCATTERS: f64 = 15;
/** Against the modelled range, only a cycle on both signals can hide, or a slip such as 3 cycles with 4. */
const EQUAL_CYCLE_TEC: f64 = 0.8;
const BLIND_SLIP_TEC: f64 = 3;
/** Code multipath makes about this many epochs' wide lanes one. */
const ALIKE_EPOCHS: f64 = 3;

const arcs = new StaticArray<i32>(TEC_SATELLITES);
const counts = new StaticArray<i32>(TEC_SATELLITES);
const times = untouchedArray<f64>(TEC_SATELLITES * KEPT);
/** Of phase TEC, from the epoch before. */
const steps = untouchedArray<f64>(TEC_SATELLITES * KEPT);
const modelled = untouchedArray<bool>(TEC_SATELLITES * KEPT);
const lastTecs = new StaticArray<f64>(TEC_SATELLITES);
const wideLanes = untouchedArray<f64>(TEC_SATELLITES * KEPT);

let base = 0;

function at(epoch: i32): i32 {
  return base + (epoch & (KEPT - 1));
}

function rateAt(epoch: i32): f64 {
  return steps[at(epoch)] / (times[at(epoch)] - times[at(epoch - 1)]);
}

function meanWideLane(first: i32, end: i32): f64 {
  let sum = 0.0;
  for (let epoch = first; epoch < end; epoch++) sum += wideLanes[at(epoch)];
  return sum / (end - first);
}

/** The wide lane's shift at this epoch in cycles, or 0 if noise could have made it. */
function wideLaneShift(first: i32, epoch: i32, end: i32): f64 {
  const before = meanWideLane(first, epoch);
  const after = meanWideLane(epoch, end);
  let sum = 0.0;
  for (let i = first; i < end; i++) sum += square(wideLanes[at(i)] - (i < epoch ? before : after));
  const share = 1 / max((epoch - first) / ALIKE_EPOCHS, 1) + 1 / max((end - epoch) / ALIKE_EPOCHS, 1);
  const sigma = sqrt((sum / (end - first - 2)) * share);
  return abs(after - before) > max(0.4, 4 * sigma) ? after - before : 0;
}

/** Judges the step into `epoch`, of an arc that has `count` so far. */
function judge(track: Track, epoch: i32, count: i32): void {
  const first = max(epoch - REACH, 0);
  const end = min(epoch + REACH, count);
  if (end - first < REACH) return;
  const spanS = times[at(epoch)] - times[at(epoch - 1)];
  const earlier = rateAt(epoch > 1 ? epoch - 1 : epoch + 1);
  const later = rateAt(epoch + 1 < end ? epoch + 1 : epoch - 1);
  const rate = (earlier + later) / 2;
  const jumpTec = steps[at(epoch)] - rate * spanS;
  if (abs(jumpTec) < SMALLEST_SLIP_TEC) return;
  let sum = 0.0;
  for (let i = first + 1; i < end; i++) if (i !== epoch) sum += square(rateAt(i) - rate);
  const scatterTec = max(sqrt(sum / (end - first - 2)), abs(later - earlier) / 2) * spanS;
  const shift = wideLaneShift(first, epoch, end);
  const standsAlone =
    epoch > 2 && end - epoch > 2 && abs(jumpTec) > max(LONE_STEP_TEC, LONE_STEP_SCATTERS * scatterTec);
  if (!standsAlone && !(shift !== 0 && abs(jumpTec) > 3 * scatterTec)) return;
  const couldHide = abs(jumpTec) < EQUAL_CYCLE_TEC || (abs(jumpTec) > BLIND_SLIP_TEC && shift !== 0);
  if (modelled[at(epoch)] && !couldHide) return;
  slipFound(track.satellite, track.arc, times[at(epoch)], jumpTec);
  steps[at(epoch)] -= jumpTec;
  for (let i = first; i < epoch; i++) wideLanes[at(i)] += shift;
}

/** Call it after each epoch of an arc. */
export function reviewStep(track: Track): void {
  const satellite = track.satellite;
  const epoch = arcs[satellite] === track.arc ? counts[satellite] : 0;
  base = satellite * KEPT;
  if (epoch > 0 && times[at(epoch - 1)] === track.lastSeen) return;
  times[at(epoch)] = track.lastSeen;
  steps[at(epoch)] = track.phaseTec - lastTecs[satellite];
  wideLanes[at(epoch)] = track.ranges.wideLaneM / track.pair.wideLaneM;
  modelled[at(epoch)] = track.slips.modelled;
  lastTecs[satellite] = track.phaseTec;
  arcs[satellite] = track.arc;
  counts[satellite] = epoch + 1;
  if (epoch >= REACH) judge(track, epoch + 1 - REACH, epoch + 1);
}

/** An arc's last steps have fewer epochs after them. */
export function reviewLastSteps(track: Track): void {
  const count = arcs[track.satellite] === track.arc ? counts[track.satellite] : 0;
  base = track.satellite * KEPT;
  for (let epoch = max(count + 1 - REACH, 1); epoch < count; epoch++) judge(track, epoch, count);
}
