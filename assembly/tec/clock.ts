// What all satellites have in common in one epoch is the receiver's clock, and no slip.

import { LIGHT_SPEED } from "../contract/constellations";
import { MAX_ROWS } from "../contract/layout";
import { EVENT_CLOCK_STEP } from "../contract/report-layout";
import { median } from "../math/scalar";
import { eventOccurred } from "./host";
import { Consensus, FEWEST_SATELLITES, ReceiverClock } from "./slips/receiver-clock";
import { Track, visible } from "./track";

const MILLISECOND_M: f64 = LIGHT_SPEED / 1000;
/** A common jump this large is a step; the drift of a clock is far smoother. */
const SMALLEST_STEP_M: f64 = 20;
/** The most by which satellites disagree with their models at a fixed antenna: noise, and a part for each second. */
const STEADY_SPREAD_M: f64 = 0.05;
const STEADY_SPREAD_MPS: f64 = 0.003;
/** Satellites within this of one of them agree. */
const CLUSTER_M: f64 = 0.06;
const FEWEST_IN_CLUSTER = 3;
/** Half a cycle on one signal, and the noise of the geometry-free phase. */
const SMALLEST_COMMON_SLIP_M: f64 = 0.085;
const ALIKE_M: f64 = 0.007;

export const clock = new ReceiverClock();
const skies = new Consensus(0);
const values = new StaticArray<f64>(MAX_ROWS);
let disagreed = false;

/** Call it when every continuing track has measured its residuals. */
export function estimateClock(time: f64, previousTime: f64): void {
  clock.time = time;
  clock.codeStepM = commonCodeStepM();
  const allModelled = compareModels(time - previousTime, previousTime);
  if (allModelled && clock.steady && clock.codeStepM === 0 && abs(clock.models.centreM) < MILLISECOND_M / 4) return;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (track.inArc)
      clock.parabolas.add(track.slips.parabola.residualM(track.ranges.meanPhaseM, time - track.lastSeen));
  }
  clock.parabolas.settle();
  const phaseStepM = abs(clock.parabolas.centreM) > MILLISECOND_M / 2 ? clock.parabolas.centreM : 0;
  if (phaseStepM === 0 && clock.codeStepM === 0) return;
  eventOccurred(EVENT_CLOCK_STEP, -1, (phaseStepM !== 0 ? phaseStepM : clock.codeStepM) / LIGHT_SPEED);
  // The instant of measurement moved too, which each satellite feels by its own range rate.
  for (let i = 0; i < visible.count; i++) visible.tracks[i].slips.parabola.restart();
}

/** Returns whether every arc that comes from the previous epoch has a model. */
function compareModels(stepS: f64, previousTime: f64): bool {
  const models = clock.models;
  let unbroken = 0;
  let rough = 0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (!track.inArc || track.lastSeen !== previousTime) continue;
    unbroken++;
    rough += i32(!track.slips.isCalm(stepS));
    models.add(track.slips.ionosphereFree.stepM);
  }
  const allModelled = models.count === unbroken;
  models.settle();
  if (!disagreed && !isNaN(models.centreM) && models.spreadM > CLUSTER_M / 2) findCluster(stepS, previousTime);
  const known = isFinite(models.centreM);
  if (known) clock.offsetM += models.centreM;
  else clock.breaks++;
  const wasSteady = clock.steady;
  clock.steady = known && models.spreadM < STEADY_SPREAD_M + STEADY_SPREAD_MPS * stepS;
  // One such epoch is a knock on the antenna; more are motion, or a position that is far off.
  if (known && !clock.steady && disagreed) catchUp(stepS, previousTime);
  disagreed = known && !clock.steady;
  clock.upset = disagreed && wasSteady;
  clock.skyStepM = 0;
  if (clock.steady && 2 * rough > unbroken) compareSkies(previousTime);
  return allModelled;
}

function comesFrom(track: Track, previousTime: f64): bool {
  return track.inArc && track.lastSeen === previousTime && !isNaN(track.slips.ionosphereFree.stepM);
}

/**
 * In scintillation half the satellites can slip at once, and the median with them. The others still agree closely.
 * A moving antenna differs in that satellites with a calm geometry-free phase disagree too.
 */
function findCluster(stepS: f64, previousTime: f64): void {
  let most = 0;
  for (let i = 0; i < visible.count; i++) {
    if (!comesFrom(visible.tracks[i], previousTime)) continue;
    const centreM = visible.tracks[i].slips.ionosphereFree.stepM;
    let members = 0;
    let calmStrays = 0;
    let roughStrays = 0;
    let sumM = 0.0;
    for (let j = 0; j < visible.count; j++) {
      const slips = visible.tracks[j].slips;
      if (!comesFrom(visible.tracks[j], previousTime)) continue;
      if (abs(slips.ionosphereFree.stepM - centreM) < CLUSTER_M) {
        members++;
        sumM += slips.ionosphereFree.stepM;
      } else if (slips.isCalm(stepS)) calmStrays++;
      else roughStrays++;
    }
    const support = members - calmStrays;
    if (support <= most || support < FEWEST_IN_CLUSTER || roughStrays <= calmStrays || roughStrays > 2 * members)
      continue;
    most = support;
    clock.models.centreM = sumM / members;
    clock.models.spreadM = CLUSTER_M / 2;
  }
}

/** A flare moves every ray, each by its own obliquity. Steps that are all alike are a slip within the receiver. */
function compareSkies(previousTime: f64): void {
  for (let i = 0; i < visible.count; i++) {
    if (comesFrom(visible.tracks[i], previousTime)) skies.add(visible.tracks[i].slips.geometryFreeResidualM);
  }
  skies.settle();
  const stepM = abs(skies.centreM);
  if (stepM > SMALLEST_COMMON_SLIP_M && skies.spreadM < ALIKE_M) {
    clock.steady = false;
    clock.upset = true;
  } else if (stepM > skies.spreadM) clock.skyStepM = skies.centreM;
}

function catchUp(stepS: f64, previousTime: f64): void {
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    const test = track.slips.ionosphereFree;
    if (comesFrom(track, previousTime)) test.catchUp(test.stepM - clock.models.centreM, clock.models.spreadM, stepS);
  }
}

function commonCodeStepM(): f64 {
  let count = 0;
  let continuing = 0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (!track.inArc) continue;
    continuing++;
    if (abs(track.slips.wideLane.residualM) > SMALLEST_STEP_M) values[count++] = -track.slips.wideLane.residualM;
  }
  if (2 * count <= continuing) return 0;
  const stepM = median(values, count);
  const wholeM = MILLISECOND_M * nearest(stepM / MILLISECOND_M);
  if (abs(stepM - wholeM) < SMALLEST_STEP_M) return wholeM;
  let agreeing = 0;
  for (let i = 0; i < count; i++) if (abs(values[i] - stepM) < 3) agreeing++;
  return agreeing >= FEWEST_SATELLITES && 2 * agreeing > continuing ? stepM : 0;
}
