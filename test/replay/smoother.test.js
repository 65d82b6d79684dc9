// The smoother against a filter that simply keeps a copy of every marked state, and the centred trend's gain.
import fc from "fast-check";
import t from "tap";
import * as journal from "../../dist/assembly/contract/journal-layout.js";
import * as layout from "../../dist/assembly/contract/layout.js";
import { FinalCore } from "../../dist/host/core/final-core.js";

const STATES = 7;

/** A textbook filter whose first STATES states are journalled. Each mark adds a frozen copy of one. */
class CopyingFilter {
  x = Array(STATES).fill(0);
  P = this.x.map((_, row) => this.x.map((_, column) => (row === column ? 4 + row : 0)));
  entries = [];

  update(terms, observed, noise) {
    const gain = this.P.map((row) => terms.reduce((sum, [slot, factor]) => sum + factor * row[slot], 0));
    const variance = terms.reduce((sum, [slot, factor]) => sum + factor * gain[slot], noise);
    const innovation = terms.reduce((rest, [slot, factor]) => rest - factor * this.x[slot], observed);
    this.entries.push(
      ...gain.slice(0, STATES),
      ...terms.flat(),
      STATES,
      terms.length,
      innovation,
      variance,
      journal.ENTRY_UPDATE,
    );
    this.x = this.x.map((value, row) => value + (gain[row] * innovation) / variance);
    this.P = this.P.map((values, row) => values.map((value, column) => value - (gain[row] * gain[column]) / variance));
  }

  combine(target, own, source, factor) {
    const mixed = (values) => values.with(target, own * values[target] + factor * values[source]);
    this.x = mixed(this.x);
    const half = this.P.map(mixed);
    this.P = half.with(
      target,
      half[target].map((value, column) => own * value + factor * half[source][column]),
    );
  }

  scale(slot, factor) {
    this.entries.push(slot, factor, journal.ENTRY_SCALE);
    this.combine(slot, factor, slot, 0);
    this.P[slot][slot] += 0.5;
  }

  mix(target, source, factor) {
    if (target === source) return;
    this.entries.push(target, source, factor, journal.ENTRY_MIX);
    this.combine(target, 1, source, factor);
  }

  mark(slot) {
    const mark = Array(journal.MARK_LENGTH)
      .fill(0)
      .with(journal.MARK_VALUE, this.x[slot])
      .with(journal.MARK_VARIANCE, this.P[slot][slot]);
    this.entries.push(...this.P[slot].slice(0, STATES), STATES, ...mark, journal.ENTRY_MARK);
    this.x.push(this.x[slot]);
    for (const row of this.P) row.push(row[slot]);
    this.P.push([...this.P[slot]]);
  }
}

const slot = fc.nat(STATES - 1);
const factor = fc.integer({ min: -20, max: 20 }).map((tenths) => tenths / 10);
const step = fc.oneof(
  fc.tuple(
    fc.constant("update"),
    fc.array(fc.tuple(slot, factor), { minLength: 1, maxLength: 4 }),
    factor,
    fc.constantFrom(0.1, 1, 9),
  ),
  fc.tuple(fc.constant("scale"), slot, fc.constantFrom(0, 0.5, 1)),
  fc.tuple(fc.constant("mix"), slot, slot, factor),
  fc.tuple(fc.constant("mark"), slot),
);

t.test("a mark gets the mean and variance that all observations give its state", async () => {
  const core = new FinalCore();
  const agrees = (steps) => {
    const filter = new CopyingFilter();
    for (const [name, ...args] of steps) filter[name](...args);
    const answers = [...core.smooth([...filter.entries, journal.ENTRY_CLEAR])].reverse();
    const near = (a, b) => Math.abs(a - b) < 1e-7 * (1 + Math.abs(b));
    return (
      answers.length === filter.x.length - STATES &&
      answers.every(
        (mark, index) =>
          near(mark[journal.MARK_VALUE], filter.x[STATES + index]) &&
          near(mark[journal.MARK_VARIANCE], filter.P[STATES + index][STATES + index]),
      )
    );
  };
  fc.assert(fc.property(fc.array(step, { minLength: 10, maxLength: 40 }), agrees), { seed: 1, numRuns: 200 });
});

/** The in-phase and quadrature gain of `dtec` for a wave on a parabola. */
function gainAt(periodS) {
  const core = new FinalCore();
  const angle = (time) => (2 * Math.PI * time) / periodS;
  const phaseTec = (time) => 40 + 1e-7 * (time - 5000) ** 2 + Math.sin(angle(time));
  const [start, count] = [7200, 480];
  const sums = [0, 0];
  for (let time = 0, sampled = 0; time < start + 30 * count; time += 30) {
    for (; sampled <= time + journal.TREND_REACH_S + journal.TREND_KNOT_S; sampled += 30)
      core.addSample(0, 1, sampled, phaseTec(sampled));
    core.rows.fill(Number.NaN, 0, layout.ROW_STRIDE);
    for (const [column, value] of [
      [layout.ROW_SATELLITE, 0],
      [layout.ROW_ARC, 1],
      [layout.ROW_PHASE_TEC, phaseTec(time)],
    ])
      core.rows[column] = value;
    core.finishRows(1, time, 0, false);
    if (time < 600 !== Number.isNaN(core.rows[layout.ROW_DTEC])) throw new Error(`dtec at ${time} s`);
    if (time >= start)
      for (const [index, wave] of [Math.sin, Math.cos].entries())
        sums[index] += (2 * core.rows[layout.ROW_DTEC] * wave(angle(time))) / count;
  }
  return sums;
}

t.test("the centred dtec keeps waves below an hour where they are, and drops slow ones", async (t) => {
  for (const [minutes, least, most] of [
    [4, 0.99, 1.01],
    [20, 0.95, 1.05],
    [60, 0.6, 0.9],
    [240, 0, 0.02],
  ]) {
    const [inPhase, quadrature] = gainAt(60 * minutes);
    t.ok(
      inPhase >= least && inPhase <= most && Math.abs(quadrature) < 0.005,
      `${minutes} min: ${inPhase}, ${quadrature}`,
    );
  }
});
