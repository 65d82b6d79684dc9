import { resolve } from "node:path";
import type { Command } from "commander";
import { UsageError } from "../../model/errors.js";
import { packagePath } from "../../platform/package.js";
import { type Profile, profileNames, readProfiles } from "../../settings/boards.js";
import { loadSettings } from "../../settings/load.js";
import { TABLE } from "../../settings/table.js";
import { CONFIGURATION_PATH, install } from "../../station/setup/install.js";
import { printable } from "../../text/printable.js";
import { log } from "../log.js";
import { collect } from "../options.js";

interface Flags {
  board?: string[];
  root: string;
  station?: string;
  mqtt?: string;
}

const SYSTEM_STEPS = [
  "Make the service's user: sudo systemd-sysusers && sudo systemd-tmpfiles --create tecsonde.conf",
  "Apply the udev rule: sudo udevadm control --reload && sudo udevadm trigger --subsystem-match=tty",
  `Check the station's name and the broker: sudoedit ${CONFIGURATION_PATH}`,
  "Start it, now and at every boot: sudo systemctl daemon-reload && sudo systemctl enable --now tecsonde",
  "Watch it: sudo tecsonde status --watch",
];

function nextSteps(profiles: Profile[], root: string): string[] {
  const copy = root === "/" ? [] : [`Copy the files under ${root} to the same places on the station.`];
  const steps = [...copy, ...profiles.flatMap((profile) => profile.steps), ...SYSTEM_STEPS];
  return steps.map((step, index) => `${String(index + 1).padStart(3)}. ${step}`);
}

async function setup({ board, root, station, mqtt }: Flags): Promise<void> {
  if (!board) throw new UsageError(`setup needs --board NAME. The profiles are: ${profileNames().join(", ")}.`);
  // An unset shell variable must not turn a trial into the real thing.
  if (root === "") throw new UsageError("--root must be a folder, not empty text.");
  const profiles = readProfiles(board, "--board");
  const settings = await loadSettings({ names: ["station", "mqttUrl"], flags: { station, mqttUrl: mqtt } });
  const command = [process.execPath, packagePath("dist/bin/tecsonde.cjs")];
  const chosen = { station: settings.station, mqttUrl: settings.mqttUrl };
  const files = install({ root: resolve(root), profiles, chosen, command });
  const lines = [...files, "", "Next:", ...nextSteps(profiles, resolve(root))];
  process.stdout.write(`${lines.map(printable).join("\n")}\n`);

  const hidden = command.find((path) => /^\/(home|root|tmp)\//.test(path));
  if (hidden) {
    log.warn(`the service cannot see ${hidden}. Install Node and tecsonde for the whole system, and run setup again.`);
  }
}

export function define(command: Command): void {
  const names = profileNames();
  const profiles = readProfiles(names, "boards").map(({ name, description }) => `  ${name.padEnd(16)}${description}`);
  command
    .description("Writes the configuration, the systemd unit and the udev rule. An edited configuration is kept.")
    .option("--board <NAME>", "a profile of a board; repeat it to add one of a receiver", collect)
    .option("--root <DIR>", "write the files under this folder", "/")
    .option(TABLE.station.flag, "the station's name, to put in the configuration")
    .option(TABLE.mqttUrl.flag, "the broker, to put in the configuration")
    .addHelpText("after", `\nProfiles:\n${profiles.join("\n")}`)
    .addHelpText("after", "\nExample:\n  sudo tecsonde setup --board pi4 --board zed-f9p --station roof")
    .action(setup);
}
