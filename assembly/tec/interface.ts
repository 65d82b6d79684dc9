// The station core's buffers and settings, as the host reaches them.
import { arcReport } from "./arcs";
import { epoch } from "./measurements";
import { rows } from "./rows";
import { settings } from "./station";
import { visible } from "./track";
import { klobuchar, zenith } from "./zenith";

export { arcNumberTime, lastArcNumber, restoreArcNumber, restoreArcNumberTime } from "./arc-numbers";

export * from "./screening/interface";

export function configure(maskDeg: f64, calibrating: bool): void {
  settings.maskDeg = maskDeg > 0 ? maskDeg : -90;
  settings.calibrating = calibrating;
}

export function epochBuffer(): usize {
  return changetype<usize>(epoch);
}

export function rowBuffer(): usize {
  return changetype<usize>(rows);
}

export function zenithBuffer(): usize {
  return changetype<usize>(zenith);
}

export function arcBuffer(): usize {
  return changetype<usize>(arcReport);
}

export function klobucharBuffer(): usize {
  return changetype<usize>(klobuchar);
}

/** The satellites that had a pair in the last epoch, whatever their elevation. */
export function pairedCount(): i32 {
  return visible.count;
}

/** Of the systems that had a pair in the last epoch, a bit for each whose satellites all lack a direction. */
export function systemsWithoutDirection(): i32 {
  let seen = 0;
  let aimed = 0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    seen |= 1 << track.system;
    if (track.look.known) aimed |= 1 << track.system;
  }
  return seen & ~aimed;
}
