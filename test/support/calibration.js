// Simulated stations against their truth, for the calibration's tests and benchmark.
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { byKey, collectingPipeline, keyOf, processBytes, rms, share } from "./pipeline.js";
import { simulated, simulatedBytes } from "./simulation.js";

export const resets = (run) => run.ofType("event").filter(({ kind }) => kind === "calibration reset");
export const rmsError = (records) => rms(records.map(({ error }) => error));
export const honestShare = (records) => share(records, ({ error, sigma }) => Math.abs(error) <= 2 * sigma);
export const quantile = (values, fraction) =>
  values.toSorted((a, b) => a - b)[Math.floor(fraction * (values.length - 1))];

/** The `tec` records above `lowestDeg` that the truth has too, each with the `error` of `field`. */
export function judged(run, truth, field = "stec", lowestDeg = 30) {
  const truths = byKey(truth.filter(({ type }) => type === "tec"));
  const known = run.ofType("tec").filter((one) => one.el > lowestDeg && field in one && truths.has(keyOf(one)));
  return known.map((record) => ({ ...record, error: record[field] - truths.get(keyOf(record)).stec }));
}

/** What a station has learned in this scenario, at 30 s. It names no receiver, so that no serial number helps. */
export function learnedState(scenario) {
  const { pipeline } = processBytes(simulatedBytes({ intervalMs: 30000, ...scenario }), { records: [] });
  return { ...pipeline.exportState(), receiver: {} };
}

/** Runs a scenario from `state`. Its `records` are those above the mask, each with its `error` and `ageS`. */
export function scored(scenario, state, intervalS = 60) {
  const { bytes, truth } = simulated({ intervalMs: 30000, truthIntervalS: intervalS, ...scenario });
  const run = processBytes(bytes, { state, intervalS });
  const start = Date.parse(run.records[0].time);
  const records = judged(run, truth, "stec", 0).map((one) => ({ ...one, ageS: (Date.parse(one.time) - start) / 1000 }));
  return { run, records };
}

/** As `processBytes`, but `edits[name]` may change what the decoder hands to the pipeline's method of that name. */
export function processEdited(bytes, edits, { state, ...options } = {}) {
  const run = collectingPipeline(options);
  const { pipeline } = run;
  if (state) pipeline.importState(structuredClone(state));
  for (const [name, edit] of Object.entries(edits)) {
    const method = pipeline[name].bind(pipeline);
    pipeline[name] = (value = pipeline.epoch) => method(edit(value));
  }
  const decoder = new ReceiverDecoder(pipeline);
  decoder.push(bytes);
  decoder.end();
  pipeline.finish();
  return run;
}
