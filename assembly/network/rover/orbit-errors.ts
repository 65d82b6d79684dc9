// What the reference stations know of the orbits. With its integers fixed, a long baseline's ionosphere-free
// residual is mostly the orbit's error, and the rover's filter has states for that very error.
import { FIX_FULL } from "../../contract/network-layout";
import { square } from "../../math/scalar";
import { Baseline } from "../baseline/baseline";
import { ACROSS, ALONG, LOCAL } from "../baseline/range-model";
import { IONOSPHERE_FREE, Track, TrackList } from "../baseline/track";
import { Neighbours } from "./neighbours";

/** The residuals' other errors last about this long, so sooner ones would add nothing new. */
const INTERVAL_S: f64 = 600;
/** All baselines' residuals hold the base's errors, so each counts for less. */
const SHARED_WITH_BASE: f64 = 1.5;
const FEWEST_FIXED = 4;

function isFixed(track: Track): bool {
  return track.solved && track.fix === FIX_FULL;
}

function residualVariance(track: Track): f64 {
  const series = track.series[IONOSPHERE_FREE];
  return square(series.noiseM) + square(series.errorsM[LOCAL]);
}

/** The receivers' clock for one group; NaN if too few of its tracks are fixed. */
function clockM(tracks: TrackList, group: i64): f64 {
  let sumM = 0.0;
  let weight = 0.0;
  let fixed = 0;
  for (let index = 0; index < tracks.count; index++) {
    const track = tracks.at(index);
    if (track.group !== group || !isFixed(track)) continue;
    sumM += track.residualM / residualVariance(track);
    weight += 1 / residualVariance(track);
    fixed++;
  }
  return fixed >= FEWEST_FIXED ? sumM / weight : NaN;
}

/** Call it after the rover's filter step. */
export function shareOrbitErrors(rover: Baseline, neighbours: Neighbours): void {
  for (let index = 0; index < rover.inView.count; index++) {
    const own = rover.inView.at(index);
    if (rover.lastTime - own.orbitSharedAt < INTERVAL_S) continue;
    for (let neighbour = 0; neighbour < neighbours.count; neighbour++) {
      const other = neighbours.at(neighbour);
      const track = other.trackOf(own.satellite);
      if (track === null || track.lastTime !== rover.lastTime || !isFixed(track) || other.base.doubtM > 0) continue;
      const series = track.series[IONOSPHERE_FREE];
      const residualM = track.residualM - clockM(other.inView, track.group);
      if (isNaN(residualM)) continue;
      rover.range.filter.observeErrors(
        own,
        series,
        ALONG,
        ACROSS,
        residualM,
        SHARED_WITH_BASE * residualVariance(track),
      );
      own.orbitSharedAt = rover.lastTime;
    }
  }
}
