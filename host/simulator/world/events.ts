// What space weather adds to the electron density: a flare's sudden ionisation, and a great storm's plumes.
import type { Flare } from "../scenario.js";
import { cycleAngle } from "../time.js";

const FLARE_RISE_S = 180;
const FLARE_DECAY_S = 1200;
const PLUME_PERIOD_S = 5 * 3600;

/** The vertical TEC that flares add under the Sun. */
export function flareTec(flares: readonly Flare[], elapsedS: number): number {
  return flares.reduce((sum, { afterS, tec }) => {
    const risen = Math.max(0, Math.min(1, (elapsedS - afterS) / FLARE_RISE_S));
    const pastPeakS = Math.max(elapsedS - afterS - FLARE_RISE_S, 0);
    // The decay sets in gently, so that the rate has no jump.
    return sum + tec * risen * risen * (3 - 2 * risen) * Math.exp((60 - Math.hypot(pastPeakS, 60)) / FLARE_DECAY_S);
  }, 0);
}

/**
 * From 0 to 1: ridges of storm-enhanced density, which run from north-west to south-east. At middle latitudes they
 * are 1,000 km wide and 4,000 km apart, have walls of some 150 km, and drift west at about 200 m/s.
 */
export function plumeShare(x: number, y: number, z: number, time: number): number {
  const phase = 8 * Math.atan2(y, x) + 4 * Math.atan2(z, Math.hypot(x, y)) + cycleAngle(time, PLUME_PERIOD_S);
  return 1 / (1 + Math.exp((0.7 - Math.sin(phase)) / 0.045));
}
