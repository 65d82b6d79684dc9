// A calibrated station in a flare, a storm and under trees, and ten spare receivers in its place.
import { honestShare, learnedState, resets, rmsError, scored } from "../../../test/support/calibration.js";
import { report } from "../support/report.js";
import { errorQuantile, honest, row } from "./table.js";

const HOUR_S = 3600;
const yesterday = { durationS: 24 * HOUR_S };
const today = { start: new Date("2025-03-21T03:10:00Z"), durationS: 5 * HOUR_S };

/** `runs` are scored from `fromS` on. Returns those records. */
function summarise(name, runs, fromS) {
  const records = runs.flatMap((one) => one.records.filter(({ ageS }) => ageS >= fromS));
  const events = runs.flatMap(({ run }) => resets(run)).length;
  row(name, rmsError(records), errorQuantile(records, 0.99), honest(records), String(events));
  return records;
}

export function simulated() {
  const state = learnedState(yesterday);
  const cases = [
    ["Calm", {}, state],
    ["Flare", { flares: [{ afterS: 1800, tec: 15 }] }, state],
    ["Storm", { storm: true, plumeTec: 100 }, state],
    ["Trees", { trees: true }, learnedState({ ...yesterday, trees: true })],
  ];
  row("Case", "RMS", "99th percentile", "Within 2 `sigma`", "Resets");
  for (const [name, settings, from] of cases) {
    summarise(`${name}, 30 s`, [scored({ ...today, ...settings }, from)], 300);
    const fast = { intervalMs: 1000, durationS: HOUR_S, navigation: "changes" };
    summarise(`${name}, 1 Hz`, [scored({ ...today, ...settings, ...fast }, from)], 300);
  }
  const spares = (settings, from) =>
    [..."ABCDEFGHIJ"].map((station) => scored({ ...today, ...settings, station }, from, 300));
  const gps = { systems: ["G"] };
  summarise("Ten spares, GPS alone", spares(gps, learnedState({ ...yesterday, ...gps })), HOUR_S);
  const records = summarise("Ten spares", spares({}, state), HOUR_S);
  report("ten spares, RMS from the second hour on", rmsError(records), "TECU", { most: 7 });
  report("ten spares, within 2 sigma", 100 * honestShare(records), "%", { least: 85 });
}
