// A travelling disturbance or a pulse: in one band of periods, several rays swing far more than this site's have of
// late, and smoothly. Irregularities swing as much, but at all shorter periods too.
import { TEC_SATELLITES } from "../../contract/constellations";
import { MAX_ROWS } from "../../contract/layout";
import { DISTURBANCE, MEASURE_DISTURBANCE_TEC, PULSE_PERIOD_S } from "../../contract/weather-layout";
import { clamp, median, square } from "../../math/scalar";
import { SAMPLE_S } from "../../tec/station";
import { History } from "../history";
import { sky } from "../ray";
import { Alert, thresholds } from "./alert";
import { flaredWithin } from "./flare";
import { irregularities } from "./irregularities";
import { witnesses } from "./witnesses";

/** Half the pulse's period, in samples. Each further band has twice the period and the threshold. */
const PULSE_LAG = i32(f64(PULSE_PERIOD_S) / 2 / SAMPLE_S);
const LOWEST_ELEVATION_DEG: f64 = 20;
const TIMES_BACKGROUND: f64 = 8;
/** A swing over the RMS of those at a quarter of its period: 25 for a sine, and near 1 for noise. */
const LEAST_SMOOTHNESS: f64 = 10;
/** A strong pulse raises ROTI too. But amid irregularities that last longer, some swings are smooth by chance. */
const LONGEST_IRREGULARITIES_S: f64 = 600;
/** The background is the mean over up to two hours of the rays' median swing, and needs a quarter of an hour. */
const BACKGROUND_SAMPLES: f64 = 240;
const FEWEST_BACKGROUND_SAMPLES: f64 = 30;
/** A front reaches the rays one after another: within this, or within half a period. */
const COINCIDENCE_S: f64 = 300;
const FEWEST_RAYS: f64 = 2;
const LEAST_SHARE_OF_RAYS: f64 = 0.15;
/** From this lag on, a wave is wider than the sky. A few rays that sweep through a steep slope are not one. */
const LARGE_SCALE_LAG = 32;
const LEAST_SHARE_AT_LARGE_SCALE: f64 = 0.5;
const SEVERE_MULTIPLE: f64 = 4;

export const disturbance = new Alert(DISTURBANCE, SEVERE_MULTIPLE, 1800);
const swings = new StaticArray<f64>(MAX_ROWS);

function isSmooth(history: History, lag: i32): bool {
  const count = 3 * (lag - lag / 4) + 1;
  let squares = 0.0;
  for (let age = 0; age < count; age++) squares += square(history.swing(age, lag / 4));
  return history.swing(0, lag) > LEAST_SMOOTHNESS * sqrt(squares / count);
}

class Band {
  private background: f64 = 0;
  private samples: f64 = 0;
  private learnedAt: f64 = NaN;
  /** For each satellite, when it last showed a wave, and how large. */
  private readonly times: StaticArray<f64> = new StaticArray<f64>(TEC_SATELLITES);
  private readonly amplitudes: StaticArray<f64> = new StaticArray<f64>(TEC_SATELLITES);

  constructor(private readonly lag: i32) {}

  judge(time: f64): void {
    // A flare is a step, which stays in the differences for as long as they reach back.
    if (flaredWithin(time, 3 * SAMPLE_S * this.lag + COINCIDENCE_S)) return;
    if (!(abs(time - this.learnedAt) < BACKGROUND_SAMPLES * SAMPLE_S)) this.samples = 0;
    const scale = f64(this.lag) / PULSE_LAG;
    const threshold = scale * thresholds[MEASURE_DISTURBANCE_TEC];
    const unusual = this.samples < FEWEST_BACKGROUND_SAMPLES ? Infinity : TIMES_BACKGROUND * this.background;
    // In a smooth sky, a severe wave is one whatever came before it, as when a station starts in a storm.
    const ceiling = irregularities.active ? Infinity : SEVERE_MULTIPLE * threshold;
    this.askRays(time, disturbance.leniency * clamp(unusual, threshold, ceiling));
    if (witnesses.asked === 0) return;
    this.learnedAt = time;
    this.samples = min(this.samples + 1, BACKGROUND_SAMPLES);
    this.background += (median(swings, witnesses.asked) - this.background) / this.samples;
    const share = this.lag < LARGE_SCALE_LAG ? LEAST_SHARE_OF_RAYS : LEAST_SHARE_AT_LARGE_SCALE;
    const enough = f64(witnesses.count) >= max(FEWEST_RAYS, share * witnesses.asked);
    const masked = irregularities.lastedS(time) > LONGEST_IRREGULARITIES_S;
    if (enough && !masked && witnesses.crossSystems())
      witnesses.testify(disturbance, time, MEASURE_DISTURBANCE_TEC, scale);
  }

  private askRays(time: f64, least: f64): void {
    witnesses.clear();
    for (let i = 0; i < sky.count; i++) {
      const ray = sky.rays[i];
      if (ray.elevationDeg < LOWEST_ELEVATION_DEG || ray.history.steps < 3 * this.lag) continue;
      const satellite = ray.track.satellite;
      const swing = ray.history.swing(0, this.lag) * ray.verticalShare;
      swings[witnesses.asked] = swing;
      if (swing >= least && isSmooth(ray.history, this.lag)) this.note(satellite, time, swing);
      witnesses.add(ray.track, this.showed(satellite, time), this.amplitudes[satellite]);
    }
  }

  private showed(satellite: i32, time: f64): bool {
    return abs(time - this.times[satellite]) < max(COINCIDENCE_S, SAMPLE_S * this.lag) - 1;
  }

  private note(satellite: i32, time: f64, swing: f64): void {
    this.amplitudes[satellite] = this.showed(satellite, time) ? max(this.amplitudes[satellite], swing) : swing;
    this.times[satellite] = time;
  }
}

/** Periods of about 4, 8, 16, 32 and 64 minutes. */
const bands = new StaticArray<Band>(5);
for (let i = 0; i < bands.length; i++) bands[i] = new Band(PULSE_LAG << i);

export function judgeDisturbance(time: f64): void {
  for (let i = 0; i < bands.length; i++) bands[i].judge(time);
}
