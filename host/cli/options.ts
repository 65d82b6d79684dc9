// The options that commands share, made from the table of settings.

import { type Command, Option } from "commander";
import { ALERT_OPTIONS } from "../settings/alerts-table.js";
import type { Definition } from "../settings/definition.js";
import { loadSettings } from "../settings/load.js";
import { type SettingName, type Settings, TABLE } from "../settings/table.js";

export const PIPELINE_OPTIONS: readonly SettingName[] = [
  "nav",
  "bias",
  "position",
  "near",
  "station",
  "state",
  "maskDeg",
  "intervalS",
  "records",
  "format",
  "nominalTime",
  ...ALERT_OPTIONS,
];
export const RECEIVER_OPTIONS: readonly SettingName[] = ["source", "make", "baud", "configure", "rateHz", "sourceCa"];
export const MQTT_OPTIONS: readonly SettingName[] = [
  "mqttUrl",
  "mqttUsername",
  "mqttPassword",
  "mqttPasswordFile",
  "mqttCa",
  "mqttCert",
  "mqttKey",
  "mqttPrefix",
  "spoolLimitBytes",
  "backlogRate",
];
export const ARCHIVE_OPTIONS: readonly SettingName[] = [
  "archive",
  "archiveRotationS",
  "archiveMinFreeBytes",
  "archiveFloorBytes",
  "archiveIntervalS",
  "archiveAlertMarginS",
];

/** Call it in the command's action. `positional` holds the settings that are arguments, such as `{ source }`. */
export type SettingsReader = (positional?: Partial<Record<SettingName, string>>) => Promise<Settings>;

export function collect(item: string, earlier: string[] = []): string[] {
  return [...earlier, item];
}

/** A switch also gets its opposite, out of sight, so that a flag can overrule a file either way. */
function optionsOf(flag: string, { help, fallback }: Definition): Option[] {
  if (flag.endsWith("...")) return [new Option(flag.slice(0, -3), `${help} (repeatable)`).argParser(collect)];
  if (flag.includes("<")) return [new Option(flag, fallback === undefined ? help : `${help} (default: ${fallback})`)];
  if (flag.startsWith("--no-"))
    return [new Option(flag.replace("no-", "")).hideHelp(), new Option(flag, `do not ${help}`)];
  return [new Option(flag, help), new Option(flag.replace("--", "--no-")).hideHelp()];
}

/** Adds the flags of these settings to a command, with --config and --board. */
export function addSettings(command: Command, names: readonly SettingName[]): SettingsReader {
  const attributes = new Map<SettingName, string>();
  for (const name of names) {
    const definition: Definition = TABLE[name];
    for (const option of definition.flag ? optionsOf(definition.flag, definition) : []) {
      command.addOption(option);
      attributes.set(name, option.attributeName());
    }
  }
  command
    .option("--config <FILE>", "a TOML file of settings; flags and TECSONDE_ variables beat it")
    .option("--board <NAME>", "a profile of a board or receiver, such as pi4-uart (repeatable)", collect);

  return (positional) => {
    const typed = command.opts();
    const flags = Object.fromEntries([...attributes].map(([name, attribute]) => [name, typed[attribute]]));
    const { config, board } = typed;
    return loadSettings({ names, flags: { ...flags, ...positional }, config, board, environment: process.env });
  };
}
