import { delimiter } from "node:path";
import { UsageError } from "../model/errors.js";
import { flagOf, variableOf } from "./definition.js";
import { type Layer, readGiven } from "./layer.js";
import { closest } from "./suggest.js";
import { DEFINITIONS, type SettingName } from "./table.js";

export type Environment = Readonly<Record<string, string | undefined>>;

const PREFIX = "TECSONDE_";
/** Ours, but not in the table. */
const OTHER_VARIABLES = ["TECSONDE_CONFIG", "TECSONDE_BOARD", "TECSONDE_DEBUG", "TECSONDE_DATA"];

/** A mistyped variable would be ignored in silence. One that resembles none of ours may belong to a script. */
function refuseMistyped(variable: string): void {
  // People also guess a variable from its flag, as in TECSONDE_BAUD.
  const guesses = new Map(OTHER_VARIABLES.slice(0, 2).map((name) => [name, name]));
  for (const [, definition] of DEFINITIONS) {
    const right = variableOf(definition);
    const short = flagOf(definition)?.replace(/^--(no-)?/, "") ?? definition.key.split(".")[1];
    guesses.set(right, right);
    if (!guesses.has(PREFIX + short)) guesses.set(PREFIX + short, right);
  }
  const likely = closest(variable, [...guesses.keys()], variable.length > PREFIX.length + 5 ? 2 : 1);
  if (likely) throw new UsageError(`${variable} is not a setting. Did you mean ${guesses.get(likely)}?`);
}

export function environmentLayer(environment: Environment, names: readonly SettingName[]): Layer {
  const layer: Layer = new Map();
  for (const [variable, text] of Object.entries(environment)) {
    if (!variable.startsWith(PREFIX) || !text || OTHER_VARIABLES.includes(variable)) continue;
    const [name, definition] = DEFINITIONS.find(([, candidate]) => variableOf(candidate) === variable) ?? [];
    if (!name) refuseMistyped(variable);
    else if (names.includes(name)) {
      layer.set(name, readGiven(name, definition?.flag?.endsWith("...") ? text.split(delimiter) : text, variable));
    }
  }
  return layer;
}
