// Checks the options of `plot`, and turns them into a selection and a layout.
import { UsageError } from "../../model/errors.js";
import { parseSatellite, SYSTEM_LETTERS } from "../../model/names.js";
import type { Layout } from "../../outputs/plot/day-figure.js";
import { numberIn, unixSecondsIn } from "../../outputs/plot/figure.js";
import { QUANTITY_KEYS, type QuantityKey } from "../../outputs/plot/quantities.js";
import type { Selection } from "../../outputs/plot/selection.js";

export interface Options {
  output?: string;
  station?: string;
  sat?: string;
  title?: string;
  from?: string;
  until?: string;
  panels?: string;
  sky?: string;
  maxTec?: string;
  maxRoti?: string;
}

/** For an option that may be repeated. */
export const joined = (value: string, earlier?: string): string => (earlier ? `${earlier},${value}` : value);

const itemsOf = (list: string): string[] => [...new Set(list.trim().split(/[\s,]+/))];

function timeOption(flag: string, given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  const time = unixSecondsIn(given.trim().toUpperCase());
  if (Number.isNaN(time)) throw new UsageError(`${flag} must be a UTC time such as 2025-03-20 or 2025-03-20T18:00.`);
  return time;
}

function limitOption(flag: string, given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  const limit = numberIn(given) ?? 0;
  if (limit < 0.01) throw new UsageError(`${flag} must be a number from 0.01 up, such as 50.`);
  return limit;
}

function satelliteOption(given: string): string {
  const name = given.toUpperCase().replace(/^(.)(\d)$/, (_, letter, digit) => `${letter}0${digit}`);
  if (parseSatellite(name) >= 0 || [...SYSTEM_LETTERS].includes(name)) return name;
  throw new UsageError(
    `--sat takes satellites such as G05, and the systems' letters ${SYSTEM_LETTERS}; not "${given}".`,
  );
}

function quantityOption(flag: string, given: string): QuantityKey {
  const key = QUANTITY_KEYS.find((known) => known.toLowerCase() === given.toLowerCase());
  if (!key) throw new UsageError(`${flag} takes ${QUANTITY_KEYS.join(", ")}; not "${given}".`);
  return key;
}

export function selectionOf({ station, sat, ...options }: Options): Selection {
  const from = timeOption("--from", options.from);
  const until = timeOption("--until", options.until);
  if (from !== undefined && until !== undefined && from >= until)
    throw new UsageError("--from must be before --until.");
  return { station, satellites: sat === undefined ? undefined : itemsOf(sat).map(satelliteOption), from, until };
}

export function layoutOf({ panels, sky, maxTec, maxRoti }: Options): Layout {
  return {
    panels: panels === undefined ? undefined : itemsOf(panels).map((name) => quantityOption("--panels", name)),
    sky: sky === undefined || sky === "none" ? sky : quantityOption("--sky", sky),
    maxTec: limitOption("--max-tec", maxTec),
    maxRoti: limitOption("--max-roti", maxRoti),
  };
}
