// Self-calibrated slant TEC of whole real station-days, from a cold start, against TEC from published biases.
// Needs the real data (TECSONDE_DATA), with cases.json and reference/ beside it.
//
//   node scripts/bench/accuracy.js [TEXT]     only the station-days whose name holds TEXT
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { replay } from "../../dist/host/index.js";
import { dataPath, needsData } from "../../test/support/environment.js";
import { rms, share } from "../../test/support/pipeline.js";

const SETTLED_HOUR = 6;
const beside = (path) => dataPath("..", path);
const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
};

async function errorsOf({ name, file, nav }) {
  const rows = parse(gunzipSync(readFileSync(beside(`reference/days/${name}.csv.gz`))), { columns: true, cast: true });
  const reference = new Map(rows.map(({ sat, time, stec }) => [`${sat} ${Math.round(time)}`, stec]));
  const errors = [];
  for await (const { sat, time, stec, sigma } of replay([beside(file)], {
    nav: nav.map(beside),
    intervalS: 240,
    records: ["tec"],
  })) {
    const seconds = Math.round(Date.parse(time) / 1000);
    const error = stec - reference.get(`${sat} ${seconds}`);
    if (!Number.isNaN(error)) errors.push({ hour: (seconds - rows[0].time) / 3600, error, sigma });
  }
  return errors;
}

if (needsData.skip) {
  console.log(`Skipped: ${needsData.skip}`);
  process.exit(0);
}

const days = JSON.parse(readFileSync(beside("cases.json"), "utf8")).days.filter(({ name }) =>
  name.includes(process.argv[2] ?? ""),
);
const isHonest = ({ error, sigma }) => Math.abs(error) <= 2 * sigma;
const rmsOf = (errors) => rms(errors.map(({ error }) => error));
const results = [];
console.log("| Station-day | RMS, hours 0-2 | RMS, hours 6-24 | Mean | Median `sigma` | Within 2 `sigma` |");
for (const day of days) {
  const errors = await errorsOf(day);
  const late = errors.filter(({ hour }) => hour >= SETTLED_HOUR);
  const mean = late.reduce((sum, { error }) => sum + error, 0) / late.length;
  const figures = [
    rmsOf(errors.filter(({ hour }) => hour < 2)),
    rmsOf(late),
    mean,
    median(late.map(({ sigma }) => sigma)),
  ];
  console.log(
    `| ${day.name} | ${figures.map((value) => value.toFixed(1)).join(" | ")} | ${(100 * share(errors, isHonest)).toFixed(0)} % |`,
  );
  results.push({ errors, settled: rmsOf(late) });
}
const settled = results.map((result) => result.settled);
const honest =
  100 *
  share(
    results.flatMap(({ errors }) => errors),
    isHonest,
  );
console.log(
  `Median ${median(settled).toFixed(2)} TECU (bar 2), worst ${Math.max(...settled).toFixed(2)} (bar 6), ${honest.toFixed(0)} % within 2 sigma (bar 85)`,
);
if (!(median(settled) <= 2 && Math.max(...settled) <= 6 && honest >= 85)) process.exitCode = 1;
