// Settings from TOML. Loaded only when there is a configuration file or a board.
import { dirname, resolve } from "node:path";
import { parse, TomlError } from "smol-toml";
import { UsageError } from "../model/errors.js";
import { flagOf } from "./definition.js";
import { type Layer, readGiven } from "./layer.js";
import { readSmallText } from "./small-file.js";
import { closest } from "./suggest.js";
import { DEFINITIONS, definitionsBySection } from "./table.js";

export type TomlTable = Record<string, unknown>;

const KEYS = ["board", ...DEFINITIONS.map(([, { key }]) => key)];

const SECTIONS = definitionsBySection();

function isTable(value: unknown): value is TomlTable {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function readToml(path: string, place: string): TomlTable {
  // Text that is pasted from a web page has no-break spaces around its keys.
  const text = readSmallText(path, place).replace(/^[\w.\t \xa0-]*=?[\t \xa0]*/gm, (start) =>
    start.replaceAll("\xa0", " "),
  );
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The library's message quotes the lines around the fault, and those may hold a password.
    const cause = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
    const key = /^\s*([\w.-]{1,40})\s*[=:]/.exec(text.split("\n")[error.line - 1] ?? "")?.[1];
    throw new UsageError(
      `${path}, line ${error.line}${key ? ` (${key})` : ""}: ${cause}. Write key = value, each key once, with text in "straight quotes" and a point in decimals.`,
    );
  }
}

/** The key that was meant: one spelt nearly so, one in another section, or the one that belongs to a flag. */
function likelyKey(typed: string): string | undefined {
  const lastOf = (key: string): string => key.slice(key.lastIndexOf(".") + 1);
  const guesses = new Map(KEYS.map((key) => [lastOf(key), key] as const).reverse());
  for (const [, definition] of DEFINITIONS) {
    const flag = flagOf(definition)?.replace(/^--(no-)?/, "");
    if (flag && !guesses.has(flag)) guesses.set(flag, definition.key);
  }
  const byLastPart = (typos?: number) => guesses.get(closest(lastOf(typed), [...guesses.keys()], typos) ?? "");
  return closest(typed, KEYS, 0) ?? byLastPart(0) ?? closest(typed, KEYS, 2) ?? byLastPart();
}

function listKeys(section: string): string {
  const inside = KEYS.filter((key) => key.startsWith(`${section}.`)).map((key) => key.slice(section.length + 1));
  return inside.length > 0
    ? `The keys under [${section}] are: ${inside.join(", ")}.`
    : `The keys are: ${KEYS.join(", ")}.`;
}

function refuseKey(typed: string, path: string): never {
  const likely = likelyKey(typed);
  const [section, key] = likely?.includes(".") ? likely.split(".") : [undefined, likely];
  const where = section ? `under [${section}]` : "above the first [section]";
  const advice = likely ? `Did you mean "${key}" ${where}?` : listKeys(typed.split(".")[0]);
  throw new UsageError(`${path}: "${typed.slice(0, 80)}" is not a setting. ${advice}`);
}

function entriesOf(table: TomlTable): [string, unknown][] {
  return Object.entries(table).flatMap(([key, value]): [string, unknown][] =>
    isTable(value) && (SECTIONS.has(key) || Object.keys(value).length > 0)
      ? Object.entries(value).map(([inner, item]) => [`${key}.${inner}`, item])
      : [[key, value]],
  );
}

/** Checks every key, also those that the present command has no use for. */
export function tableLayer(table: TomlTable, path: string): Layer {
  const layer: Layer = new Map();
  for (const [key, raw] of entriesOf(table)) {
    const [name] = DEFINITIONS.find(([, definition]) => definition.key === key) ?? refuseKey(key, path);
    layer.set(name, readGiven(name, raw, `${path}: ${key}`, dirname(resolve(path))));
  }
  return layer;
}

export function readConfiguration(path: string, place: string): { layer: Layer; board?: unknown } {
  const { board, ...table } = readToml(path, place);
  return { layer: tableLayer(table, path), board };
}
