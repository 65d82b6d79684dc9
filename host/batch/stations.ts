// Files of measurements, grouped by the station that made them.
import { basename, dirname, resolve } from "node:path";
import type { Measurements } from "./survey.js";

export interface Station {
  name: string;
  /** The name as part of a file's, unique whatever the case. */
  stem: string;
  /** By time, and the larger first among those that begin together. */
  files: Measurements[];
}

/** As in `replay`, which takes a header that is further off for another station. */
const SAME_SITE_M = 1000;
const LONG_NAME = /^[A-Z0-9]{4}\d\d[A-Z]{3}$/i;
const DATE_AND_AFTER = /[-_. ]*((19|20)\d\d[-_.]?\d\d|\d{6}).*|\..*/s;
const ANY_LOG = /^(archive|raw|logs?|data|capture|gnss|gps|ubx|sbf|com\d+)$/i;
const NO_NAME = /^(unknown|unk|none|n\/?a|-*)$/i;

/** `roof` of roof_2024-01-10.ubx, `zimm` of zimm0100.24o, or else of the nearest folder whose name is no date. */
function nameInPath(path: string): string {
  const rinex = /^([a-z0-9]{4}\d\d[a-z]{3})_|^([a-z0-9]{4})\d{3}[0a-x](\d\d)?\.\d\d/i.exec(basename(path));
  if (rinex) return rinex[1] ?? rinex[2];
  for (let at = resolve(path); at !== dirname(at); at = dirname(at)) {
    const name = basename(at).replace(DATE_AND_AFTER, "");
    if (/\p{L}/u.test(name) && !ANY_LOG.test(name)) return name;
  }
  return "station";
}

function isNear({ positionM: a }: Measurements, { positionM: b }: Measurements): boolean {
  return !a || !b || Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) < SAME_SITE_M;
}

/** `fallback` names the files that have no marker. One name at two sites gives two stations, the second with `-2`. */
export function groupByStation(files: readonly Measurements[], fallback?: string): Station[] {
  const nameOf = ({ marker = "", name }: Measurements): string => {
    if (NO_NAME.test(marker)) return fallback ?? nameInPath(name);
    // Some agencies write a description after the four characters that name the file too.
    const isDescribed = marker[4] === " " && basename(name).toUpperCase().startsWith(marker.slice(0, 4).toUpperCase());
    return isDescribed ? marker.slice(0, 4) : marker;
  };
  const sorted = files.toSorted((a, b) => a.start - b.start || b.size - a.size || (a.name < b.name ? -1 : 1));
  const longNames = new Map<string, Set<string>>();
  for (const name of sorted.map(nameOf).filter((name) => LONG_NAME.test(name))) {
    const short = name.slice(0, 4).toUpperCase();
    longNames.set(short, (longNames.get(short) ?? new Set<string>()).add(name.toUpperCase()));
  }
  const sites = new Map<string, { name: string; placed: Measurements; files: Measurements[] }[]>();
  for (const file of sorted) {
    const name = nameOf(file);
    // A short name stands for the long one, where there is just one.
    const [long, another] = longNames.get(name.toUpperCase()) ?? [];
    const key = long && !another ? long : name.toUpperCase();
    const named = sites.get(key) ?? [];
    const site = named.find(({ placed }) => isNear(placed, file));
    if (!site)
      sites.set(key, [
        ...named,
        { name: named.length > 0 ? `${name}-${named.length + 1}` : name, placed: file, files: [file] },
      ]);
    site?.files.push(file);
    if (site && !site.placed.positionM) site.placed = file;
  }
  const taken = new Set<string>();
  return [...sites.values()]
    .flat()
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ name, files }) => {
      // The stem stays the same when files with the long name join those with the short one.
      const short = name.slice(0, 4);
      const stable = LONG_NAME.test(name) && longNames.get(short.toUpperCase())?.size === 1 ? short : name;
      const safe = [...stable.replace(/[^\p{L}\p{N}_-]|^-/gu, "_")].slice(0, 50).join("");
      let stem = safe;
      for (let count = 2; taken.has(stem.toUpperCase()); count++) stem = `${safe}-${count}`;
      taken.add(stem.toUpperCase());
      return { name, stem, files };
    });
}
