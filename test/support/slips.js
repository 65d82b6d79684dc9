// Replays a simulated sky with faults of the test's own, and scores the arcs against the truth.
import * as layout from "../../dist/assembly/contract/layout.js";
import { satelliteName, signalName } from "../../dist/host/model/names.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { byKey, collectingPipeline, keyOf } from "./pipeline.js";

/** `fault(sat, signal, second)` may return `cycles` and `codeM` to add to that measurement. */
export function replayWithFaults(bytes, { fault, ...options } = {}) {
  const run = collectingPipeline({ records: ["tec", "arc", "event"], maskDeg: 0, ...options });
  const { pipeline } = run;
  const { epoch } = pipeline;
  const onEpoch = pipeline.onEpoch.bind(pipeline);
  let start;
  pipeline.onEpoch = () => {
    start ??= epoch.time;
    for (let index = 0; fault && index < epoch.count; index++) {
      const row = epoch.values.subarray(epoch.offset(index));
      const names = [satelliteName(row[layout.MEAS_SATELLITE]), signalName(row[layout.MEAS_SIGNAL])];
      const { cycles = 0, codeM = 0 } = fault(...names, epoch.time - start) ?? {};
      row[layout.MEAS_PHASE_CYCLES] += cycles;
      row[layout.MEAS_CODE_M] += codeM;
    }
    onEpoch();
  };
  const decoder = new ReceiverDecoder(pipeline);
  decoder.push(bytes);
  decoder.end();
  pipeline.finish();
  return run;
}

/**
 * Of the steps between a satellite's records on one pair: how many had an unflagged slip, how many of those were
 * neither cut nor repaired, and how many had no slip and yet ended an arc.
 */
export function scoreSlips(run, truth) {
  const slips = byKey(truth.filter(({ type }) => type === "slip"));
  const sky = byKey(truth.filter(({ type }) => type === "tec"));
  const arcs = new Map(run.ofType("arc").map((arc) => [`${arc.sat} ${arc.arc}`, { ...arc, slips: 0 }]));
  const score = { steps: 0, slips: 0, missed: 0, falseAlarms: 0 };
  const last = new Map();
  for (const now of run.ofType("tec")) {
    const before = last.get(now.sat);
    last.set(now.sat, now);
    if (before?.signals !== now.signals) continue;
    const [was, is] = [before, now].map((record) => sky.get(keyOf(record)));
    const slipped = now.signals.split("-").some((name) => was.integers[name] !== is.integers[name]);
    const arc = arcs.get(`${before.sat} ${before.arc}`);
    score.steps++;
    if (slipped && !slips.get(keyOf(now))?.flagged) score.slips++;
    if (now.arc !== before.arc) score.falseAlarms += Number(!slipped && arc.reason === "slip");
    else if (slipped) arc.slips++;
  }
  for (const { slips, repairs } of arcs.values()) score.missed += Math.max(slips - repairs, 0);
  return score;
}
