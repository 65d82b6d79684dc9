// The centred trend of phase TEC: a parabola through the arc's samples around each knot, with tricube weights.
// Between two knots their parabolas are blended.
import { TEC_SATELLITES } from "../contract/constellations";
import { TREND_KNOT_S, TREND_REACH_S } from "../contract/journal-layout";
import { untouchedArray } from "../math/kernels";
import { LeastSquares } from "../math/least-squares";

/** More samples than two reaches and two knots hold. */
const KEPT = 512;
/** Nearer to an arc's end, the parabola would follow the waves themselves. */
const LEAST_REACH_S: f64 = 600;

const counts = new StaticArray<i32>(TEC_SATELLITES);
const times = untouchedArray<f64>(TEC_SATELLITES * KEPT);
const arcs = untouchedArray<f64>(TEC_SATELLITES * KEPT);
const values = untouchedArray<f64>(TEC_SATELLITES * KEPT);
const fit = new LeastSquares(3);

class Parabola {
  arc: f64 = NaN;
  knotTime: f64 = NaN;
  /** The span of its samples. */
  first: f64 = NaN;
  last: f64 = NaN;
  value: f64 = NaN;
  slope: f64 = 0;
  curvature: f64 = 0;

  at(time: f64): f64 {
    const x = (time - this.knotTime) * (1.0 / TREND_REACH_S);
    return this.value + x * (this.slope + x * this.curvature);
  }

  refit(satellite: i32, arc: f64, knotTime: f64): void {
    this.arc = arc;
    this.knotTime = knotTime;
    this.first = Infinity;
    this.last = -Infinity;
    fit.clear();
    const count = counts[satellite];
    for (let age = 1; age <= min(count, KEPT); age++) {
      const at = satellite * KEPT + ((count - age) & (KEPT - 1));
      const x = (times[at] - knotTime) * (1.0 / TREND_REACH_S);
      if (x <= -1) break;
      if (arcs[at] !== arc || x >= 1) continue;
      const root = 1 - abs(x * x * x);
      fit.observePlane(x, x * x, values[at], root * root * root);
      if (times[at] > this.last) this.last = times[at];
      this.first = times[at];
    }
    this.value = this.last - this.first >= 2 * LEAST_REACH_S && fit.solve() ? fit.solution[0] : NaN;
    this.slope = fit.solution[1];
    this.curvature = fit.solution[2];
  }
}

/** For each satellite, those of the even and the odd knot. */
const parabolas = new StaticArray<Parabola>(2 * TEC_SATELLITES);
for (let i = 0; i < parabolas.length; i++) parabolas[i] = new Parabola();

export function addSample(satellite: u32, arc: f64, time: f64, phaseTec: f64): void {
  if (satellite >= u32(TEC_SATELLITES)) return;
  const at = satellite * KEPT + (counts[satellite]++ % KEPT);
  times[at] = time;
  arcs[at] = arc;
  values[at] = phaseTec;
}

function parabolaAt(satellite: i32, arc: f64, knot: f64): Parabola {
  const parabola = parabolas[2 * satellite + (i32(knot) & 1)];
  const knotTime = knot * TREND_KNOT_S;
  if (parabola.arc !== arc || parabola.knotTime !== knotTime) parabola.refit(satellite, arc, knotTime);
  return parabola;
}

/** The samples must reach TREND_REACH_S and a knot past `time`, or to the end of the data. */
export function trendAt(satellite: i32, arc: f64, time: f64): f64 {
  const knot = floor(time / TREND_KNOT_S);
  const before = parabolaAt(satellite, arc, knot);
  const after = parabolaAt(satellite, arc, knot + 1);
  if (!(time - before.first >= LEAST_REACH_S && after.last - time >= LEAST_REACH_S)) return NaN;
  return before.at(time) + (time / TREND_KNOT_S - knot) * (after.at(time) - before.at(time));
}
