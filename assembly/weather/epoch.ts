// Space weather in one epoch, after its TEC. Only scintillation works in every epoch; the rest works once in 30 s.
import { EPOCH_TIME, ROW_DTEC, ROW_ROT, ROW_SATELLITE, ROW_STRIDE } from "../contract/layout";
import { ZENITH_AATR } from "../contract/report-layout";
import { epoch } from "../tec/measurements";
import { rows } from "../tec/rows";
import { SAMPLE_S, TAG_TOLERANCE_S } from "../tec/station";
import { visible } from "../tec/track";
import { zenith } from "../tec/zenith";
import { Aatr } from "./aatr";
import { Alert } from "./alerts/alert";
import { disturbance, judgeDisturbance } from "./alerts/disturbance";
import { flare, judgeFlare } from "./alerts/flare";
import { irregularities, judgeIrregularities } from "./alerts/irregularities";
import { judgeScintillation, scintillation } from "./alerts/scintillation";
import { rayOf, rays, sky } from "./ray";
import { followScintillation, stopScintillation } from "./scintillation/epoch";

/** After a longer silence, nothing that was going on can be said to go on. */
const LONGEST_GAP_S: f64 = 301;
const LOWEST_ELEVATION_DEG: f64 = 10;

const alerts: StaticArray<Alert> = [flare, disturbance, irregularities, scintillation];
const aatr = new Aatr();
let previousTime: f64 = NaN;
let previousSample: f64 = NaN;

/** Closes the last minute of scintillation, and ends every alert. */
export function finishWeather(): void {
  stopScintillation();
  for (let i = 0; i < alerts.length; i++) alerts[i].cutShort(previousTime);
}

function sampleSky(time: f64): void {
  aatr.begin(time);
  sky.count = 0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    const ray = rayOf(track);
    ray.sample(time);
    if (!track.look.known || isNaN(ray.rot)) continue;
    const sight = track.look.firstSight();
    if (sight.elevationDeg < LOWEST_ELEVATION_DEG) continue;
    ray.elevationDeg = sight.elevationDeg;
    ray.verticalShare = sight.verticalShare;
    sky.rays[sky.count++] = ray;
    aatr.add(ray.rot, sight.verticalShare);
  }
  aatr.evaluate();
}

function judgeSky(time: f64): void {
  judgeFlare(time);
  judgeIrregularities(time);
  judgeDisturbance(time);
  for (let i = 0; i < alerts.length; i++) alerts[i].expire(time);
}

export function followWeather(): void {
  const time = epoch[EPOCH_TIME];
  if (!isFinite(time)) return;
  const stepS = time - previousTime;
  if (stepS <= 0 || stepS > LONGEST_GAP_S) finishWeather();
  if (followScintillation(time, stepS)) judgeScintillation(time);
  const sample = floor((time + TAG_TOLERANCE_S) / SAMPLE_S);
  if (sample !== previousSample) {
    sampleSky(time);
    judgeSky(time);
  }
  previousSample = sample;
  previousTime = time;
}

/** Completes the zenith and this many rows of the last epoch. */
export function reportWeather(count: i32): void {
  zenith[ZENITH_AATR] = aatr.value;
  for (let row = 0; row < count * ROW_STRIDE; row += ROW_STRIDE) {
    const ray = rays[i32(rows[row + ROW_SATELLITE])];
    if (ray === null || !ray.current) continue;
    rows[row + ROW_ROT] = ray.rot;
    rows[row + ROW_DTEC] = ray.dtec(previousTime);
  }
}
