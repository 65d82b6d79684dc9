// Flags beat the environment, the configuration file and the board, in that order.
import { UsageError } from "../model/errors.js";
import { type Definition, flagOf } from "./definition.js";
import { type Environment, environmentLayer } from "./environment.js";
import { type Given, type Layer, readGiven } from "./layer.js";
import { readSmallFile, readSmallText } from "./small-file.js";
import { DEFINITIONS, type SettingName, type Settings, TABLE } from "./table.js";

export interface SettingsRequest {
  /** The settings that the command uses. The others keep their defaults. */
  names: readonly SettingName[];
  /** What the command line said, as it was typed. */
  flags?: Partial<Record<SettingName, unknown>>;
  config?: string;
  board?: string[];
  environment?: Environment;
}

function flagLayer({ names, flags = {} }: SettingsRequest): Layer {
  const given = names.filter((name) => flags[name] !== undefined);
  return new Map(given.map((name) => [name, readGiven(name, flags[name], flagOf(TABLE[name]) ?? name.toUpperCase())]));
}

async function storedLayers({ config, board, environment = {} }: SettingsRequest): Promise<Layer[]> {
  const path = config ?? (environment.TECSONDE_CONFIG || undefined);
  const place = config === undefined ? "TECSONDE_CONFIG" : "--config";
  const file = path === undefined ? undefined : (await import("./file.js")).readConfiguration(path, place);
  const choices: [unknown, string][] = [
    [board, "--board"],
    [environment.TECSONDE_BOARD || undefined, "TECSONDE_BOARD"],
    [file?.board, `${path}: board`],
  ];
  const choice = choices.find(([given]) => given !== undefined);
  const profiles = choice ? (await import("./boards.js")).readProfiles(...choice) : [];
  // Of two profiles, the later wins.
  return [...(file ? [file] : []), ...profiles.reverse()].map(({ layer }) => layer);
}

/** The password and its file are one setting: the stronger layer decides, whichever of the two it has. */
function passwordOf(layers: Layer[]): string | undefined {
  const layer = layers.find((each) => each.has("mqttPassword") || each.has("mqttPasswordFile"));
  const [password, file] = [layer?.get("mqttPassword"), layer?.get("mqttPasswordFile")];
  if (password && file) throw new UsageError(`${password.place} and ${file.place} are both set. Keep one of them.`);
  if (!file) return password?.value as string | undefined;
  const [line] = readSmallText(file.value as string, file.place).split("\n");
  if (line === "") throw new UsageError(`${file.place}: the first line of ${file.value} is empty.`);
  return line;
}

/** Node's TLS ignores a CA that it cannot read, and then blames the server. */
function requirePem({ value, place }: Given): void {
  if (Buffer.from(readSmallFile(value as string, place)).includes("-----BEGIN ")) return;
  throw new UsageError(`${place}: ${value} is not in PEM form (no "-----BEGIN" line). Convert it with openssl.`);
}

function requireTogether(given: Given | undefined, partner: Given | undefined, missing: Definition): void {
  if (given && !partner) throw new UsageError(`${given.place} also needs ${flagOf(missing)} (${missing.key}).`);
}

export async function loadSettings(request: SettingsRequest): Promise<Settings> {
  const { names, environment = {} } = request;
  const layers = [flagLayer(request), environmentLayer(environment, names), ...(await storedLayers(request))];
  const chosen = (name: SettingName): Given | undefined =>
    names.includes(name) ? layers.find((layer) => layer.has(name))?.get(name) : undefined;

  const values: Record<string, unknown> = {};
  for (const [name, { read, fallback, isPem }] of DEFINITIONS) {
    const given = chosen(name);
    if (given && isPem) requirePem(given);
    values[name] = given ? given.value : fallback === undefined ? undefined : read(fallback);
  }
  if (names.includes("mqttPassword")) values.mqttPassword = passwordOf(layers);
  requireTogether(chosen("mqttCert"), chosen("mqttKey"), TABLE.mqttKey);
  requireTogether(chosen("mqttKey"), chosen("mqttCert"), TABLE.mqttCert);
  return values as Settings;
}
