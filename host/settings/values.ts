// The kinds of value that settings have. Each reads a flag's or a variable's text and a TOML value alike.
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import * as v from "valibot";
import { UsageError } from "../model/errors.js";
import { calendarSeconds } from "../model/time.js";
import { suggestion } from "./suggest.js";

/**
 * Throws a UsageError whose message follows the setting's name, as in "--mask must be ...".
 * `folder` is what a relative path starts from; a flag's path stays as it was typed.
 */
export type Reader<T> = (given: unknown, folder?: string) => T;

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const LONGEST_QUOTE = 80;

function refuse(expected: string, given: unknown, advice = ""): never {
  const shown = typeof given === "number" ? String(given) : (JSON.stringify(given) ?? "nothing");
  const quote = shown.length > LONGEST_QUOTE ? "what was given" : shown;
  throw new UsageError(`must be ${expected}, not ${quote}.${advice && ` ${advice}`}`);
}

function numberIn(given: unknown): number {
  if (typeof given === "number") return given;
  return typeof given === "string" && DECIMAL.test(given.trim()) ? Number(given) : Number.NaN;
}

/** A plain value as trimmed text. A list or a table is none. */
function wordIn(given: unknown): string {
  return typeof given === "object" ? "" : String(given).trim();
}

function itemsOf(given: unknown): unknown[] {
  return Array.isArray(given) ? given : typeof given === "string" ? given.split(",").map(wordIn) : [given];
}

/** The message of a failed check, where it has one, is advice that follows the refusal. */
function reader<Out>(expected: string, prepare: (given: unknown) => unknown, schema: v.GenericSchema<unknown, Out>) {
  return (given: unknown): Out => {
    const { success, output, issues } = v.safeParse(schema, prepare(given), { abortEarly: true, message: "" });
    return success ? output : refuse(expected, given, issues[0].message);
  };
}

const numbersIn = (given: unknown): number[] => itemsOf(given).map(numberIn);
const lineIn = (given: unknown): string => (typeof given === "boolean" ? "" : wordIn(given));
const within = (least: number, most: number, advice = "") =>
  v.pipe(v.number(), v.minValue(least, advice), v.maxValue(most, advice));
const LINE = v.pipe(v.string(), v.regex(/^\P{Cc}+$/u));

export const text = reader("one line of text", lineIn, LINE);
export const name = reader("a name of at most 64 characters on one line", lineIn, v.pipe(LINE, v.maxLength(64)));

/** Taken to the letter, and never quoted in a message. */
export const secret: Reader<string> = (given) => {
  if (typeof given !== "string") throw new UsageError("must be text in quotes.");
  return given;
};

export const path: Reader<string> = (given, folder) => {
  if (typeof given !== "string" || given === "" || given.includes("\0")) refuse("a path", given);
  if (given.startsWith("~/")) return join(homedir(), given.slice(2));
  return folder === undefined ? given : resolve(folder, given);
};

export const paths: Reader<string[]> = (given, folder) =>
  (Array.isArray(given) ? given : [given]).map((item) => path(item, folder));

export const toggle = reader("true or false", wordIn, v.pipe(v.string(), v.parseBoolean()));

export function between(least: number, most: number, what: string): Reader<number> {
  return reader(`${what} from ${least} to ${most}`, numberIn, within(least, most));
}

export function wholeBetween(least: number, most: number, what: string): Reader<number> {
  const read = between(least, most, what);
  return (given) => (Number.isInteger(read(given)) ? read(given) : refuse("a whole number", given));
}

/** Hertz, also as a fraction. A slow rate is brought to whole seconds, so that 0.033 is an epoch every 30 s. */
export const rate: Reader<number> = (given) => {
  const [, epochs, seconds] = /^(\d+)\/(\d+)$/.exec(wordIn(given)) ?? [];
  const typed = epochs === undefined ? numberIn(given) : Number(epochs) / Number(seconds);
  const hertz = typed < 0.2 ? 1 / Math.round(1 / typed) : typed;
  return hertz >= 1 / 30 && hertz <= 50 ? hertz : refuse("a rate in hertz from 1/30 to 50", given);
};

export function oneOf<const T extends string>(choices: readonly T[]): Reader<T> {
  return (given) => {
    const word = wordIn(given).toLowerCase();
    const found = choices.find((choice) => choice === word);
    if (found) return found;
    const advice = suggestion(word, choices);
    return refuse(`one of ${choices.join(", ")}`, given, advice.endsWith("?") ? advice : "");
  };
}

/** A TOML array, or items with commas between them. */
export function listOf<T>(read: Reader<T>): Reader<T[]> {
  return (given) => {
    const items = [given].flat().flatMap(itemsOf);
    const filled = items.filter((item) => item !== "");
    return filled.length > 0 ? [...new Set(filled.map((item) => read(item)))] : refuse("a list of one or more", given);
  };
}

function quantity(units: Record<string, number>, least: number, most: number, expected: string): Reader<number> {
  const inBaseUnits = (given: unknown): number => {
    const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([a-z]*)$/.exec(wordIn(given).toLowerCase()) ?? [];
    return Number(amount) * (Object.hasOwn(units, unit) ? units[unit] : Number.NaN);
  };
  return reader(expected, inBaseUnits, within(least, most));
}

const DECIMAL_BYTES = { "": 1, b: 1, k: 1e3, kb: 1e3, m: 1e6, mb: 1e6, g: 1e9, gb: 1e9, tb: 1e12 };
const BYTES = { ...DECIMAL_BYTES, kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30 };
const SECONDS = { "": 1, s: 1, m: 60, min: 60, h: 3600, d: 86400 };

/** Bytes. */
export function size(least: number): Reader<number> {
  const expected = `a size${least > 0 ? ` of at least ${least / 1000}kB` : ""} with its unit, such as "500MB" or "2GB"`;
  const read = quantity(BYTES, least, 1e15, expected);
  // A small bare number was meant as megabytes or gigabytes.
  return (given) => (/^[1-9]\d{0,3}$/.test(wordIn(given)) ? refuse(expected, given) : read(given));
}

/** Seconds. */
export function duration(least: number, most: number): Reader<number> {
  return quantity(SECONDS, least, most, `from ${least} to ${most} seconds, written like 30, "5m" or "1h"`);
}

const COORDINATES = v.pipe(
  v.array(v.number()),
  v.check((parts) => Math.hypot(...parts) <= 6e6, "These look like ECEF coordinates."),
  v.strictTuple([
    within(-90, 90, "The latitude comes first and lies within 90 degrees."),
    within(-180, 360, "The longitude lies from -180 to 360."),
    within(-1000, 50_000, "The height lies from -1000 to 50000."),
  ]),
  v.transform(([lat, lon, heightM]) => ({ latitudeDeg: lat, longitudeDeg: lon > 180 ? lon - 360 : lon, heightM })),
);
export const position = reader(
  "LAT,LON,HEIGHT in degrees and metres above the ellipsoid, such as 52.0,4.4,75",
  numbersIn,
  COORDINATES,
);

/** Seconds, such that every midnight has a map. */
export const mapInterval: Reader<number> = (given) => {
  const seconds = duration(120, 86400)(given);
  return seconds % 60 === 0 && 86400 % seconds === 0
    ? seconds
    : refuse('whole minutes that divide a day, such as "15m"', given);
};

export const voxelSize = reader(
  "degrees of latitude and longitude from 1 to 30, such as 3,5",
  (given) => numbersIn(typeof given === "string" ? given.replace(/[x\u00d7]/i, ",") : given),
  v.strictTuple([within(1, 30), within(1, 30)]),
);

/** Kilometres. */
export const layers = reader(
  "three rising heights from 50 to 5000 km, at least 50 km apart, such as 60,740,1420",
  numbersIn,
  v.pipe(
    v.strictTuple([within(50, 5000), v.number(), within(50, 5000)]),
    v.check(([bottom, middle, top]) => middle >= bottom + 50 && top >= middle + 50),
  ),
);

/** Noon of a day, in GPS seconds. */
export const day: Reader<number> = (given) => {
  const written = given instanceof Date ? given.toISOString().slice(0, 10) : wordIn(given);
  const [year, month, date] = (/^(\d{4})-(\d\d)-(\d\d)$/.exec(written) ?? []).slice(1).map(Number);
  const real = year >= 1980 && new Date(Date.UTC(year, month - 1, date)).toISOString().startsWith(written);
  return real ? calendarSeconds(year, month, date, 12) : refuse("a day since 1980, written YYYY-MM-DD", given);
};

export const brokerUrl: Reader<string> = (given) => {
  const value = secret(given).trim();
  const url = URL.canParse(value) ? new URL(value) : undefined;
  if (url?.hostname && ["mqtt:", "mqtts:", "ws:", "wss:"].includes(url.protocol)) return value;
  // The text is not quoted: a mistyped URL may hold a password that no pattern would find.
  throw new UsageError(
    "must be a URL such as mqtt://broker.example.org:1883 (mqtt, mqtts, ws or wss). In a password, write / ? # as %2F %3F %23.",
  );
};

/** `[HOST:]PORT`, on loopback unless a host is given. */
export const listenAddress: Reader<{ host: string; port: number }> = (given) => {
  const [, ipv6, host, port] = /^(?:\[([\da-f:.]+)\]:|([\w.-]+):)?(\d{1,5})$/i.exec(wordIn(given)) ?? [];
  return Number(port) <= 65535
    ? { host: ipv6 ?? host ?? "127.0.0.1", port: Number(port) }
    : refuse("a port up to 65535, or a host and a port, such as 8080, 0.0.0.0:8080 or [::]:8080", given);
};

export const topicPrefix: Reader<string> = (given) => {
  const value = text(given).replace(/\/$/, "");
  const valid = value.length <= 200 && !/[+#]|^\$|^$/.test(value);
  return valid ? value : refuse("the first levels of a topic, with no + or # and no leading $", given);
};
