// Real stations against their references and against each other, for the calibration's tests and benchmark.
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { replay } from "../../dist/host/index.js";
import { dataPath } from "./environment.js";
import { byKey, keyOf } from "./pipeline.js";

export const beside = (path) => dataPath("..", path);
export const casesOf = (kind) => JSON.parse(readFileSync(beside("cases.json"), "utf8"))[kind];
export const secondsOf = ({ time }) => Math.round(Date.parse(time) / 1000);

function matching(pattern) {
  const wanted = new RegExp(`^${basename(pattern).replaceAll("*", ".*")}$`);
  const names = readdirSync(beside(dirname(pattern))).filter((name) => wanted.test(name));
  return names.sort().map((name) => beside(join(dirname(pattern), name)));
}

export async function replayed(patterns, nav, options) {
  const records = [];
  for await (const record of replay(patterns.flatMap(matching), { nav: nav.map(beside), records: ["tec"], ...options }))
    records.push(record);
  return records;
}

/** The records of a station-day that its reference has too, each with its `error` and its `hour` in the day. */
export async function againstReference({ name, file, nav }, options = {}) {
  const rows = parse(gunzipSync(readFileSync(beside(`reference/days/${name}.csv.gz`))), { columns: true, cast: true });
  const reference = new Map(rows.map(({ sat, time, stec }) => [`${sat} ${Math.round(time)}`, stec]));
  return (await replayed([file], nav, { intervalS: 240, ...options })).flatMap((record) => {
    const error = record.stec - reference.get(`${record.sat} ${secondsOf(record)}`);
    return Number.isNaN(error) ? [] : [{ ...record, error, hour: (secondsOf(record) - rows[0].time) / 3600 }];
  });
}

/** Two receivers under one sky: each shared ray above 15 degrees, with the difference as its `error`. */
export async function againstEachOther({ first, second, nav }, options = {}) {
  const rays = async (pattern) =>
    (await replayed([pattern], nav, { intervalS: 60, ...options })).filter((one) => one.el > 15 && "stec" in one);
  const others = byKey(await rays(second));
  return (await rays(first)).flatMap((record) => {
    const other = others.get(keyOf(record));
    return other ? [{ error: record.stec - other.stec, sigma: Math.hypot(record.sigma, other.sigma) }] : [];
  });
}

/** A storm from a cold start. `driftsTec`: for each arc older than 30 minutes after hour 6, how far its level moved. */
export async function throughStorm({ files, nav }) {
  const records = await replayed(files, nav, { records: ["tec", "event"], intervalS: 60 });
  const rays = records.filter((record) => "stec" in record);
  const [starts, levels] = [new Map(), new Map()];
  for (const ray of rays) {
    const arc = `${ray.sat} ${ray.arc}`;
    if (!starts.has(arc)) starts.set(arc, secondsOf(ray));
    if (ray.el <= 15 || secondsOf(ray) < Math.max(starts.get(arc) + 1800, secondsOf(rays[0]) + 6 * 3600)) continue;
    levels.set(arc, [...(levels.get(arc) ?? []), ray.stec - ray.phaseTec]);
  }
  return {
    rays,
    resets: records.filter(({ kind }) => kind === "calibration reset").length,
    driftsTec: [...levels.values()].map((values) => Math.max(...values) - Math.min(...values)),
  };
}
