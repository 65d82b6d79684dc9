// Writes the files that make a computer a station. It runs no command and changes nothing else.
import { chmodSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, InputError, messageOf } from "../../model/errors.js";
import { BOARDS_FOLDER, type Profile, readProfiles } from "../../settings/boards.js";
import { readConfiguration } from "../../settings/file.js";
import type { Settings } from "../../settings/table.js";
import { configurationText } from "./configuration-text.js";

export const CONFIGURATION_PATH = "/etc/tecsonde/tecsonde.toml";

/** Each file of boards/system and its place. */
const SYSTEM_FILES = {
  "tecsonde.service": "/etc/systemd/system/tecsonde.service",
  "70-tecsonde.rules": "/etc/udev/rules.d/70-tecsonde.rules",
  "sysusers.conf": "/etc/sysusers.d/tecsonde.conf",
  "tmpfiles.conf": "/etc/tmpfiles.d/tecsonde.conf",
};

export interface Installation {
  root: string;
  profiles: Profile[];
  chosen: Partial<Settings>;
  /** The program and the arguments that start tecsonde. */
  command: string[];
}

/** One word of a command line in a unit (systemd.service, "Command lines"). */
function unitWord(word: string): string {
  return /^[\w/.@+-]+$/.test(word) ? word : `"${word.replace(/["\\]/g, "\\$&").replace(/[%$]/g, "$&$&")}"`;
}

function currentText(path: string): string | undefined {
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

/** By rename, so that a power cut leaves the old file or the new one. */
function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.tmp`, text, { flush: true });
  // Whatever the umask, the service's user must be able to read it.
  chmodSync(`${path}.tmp`, 0o644);
  renameSync(`${path}.tmp`, path);
}

/** Whether the file is just what setup writes for the profiles that it names. */
function isUnedited(path: string, text: string): boolean {
  try {
    return text === configurationText(readProfiles(readConfiguration(path, path).board, path));
  } catch {
    return false;
  }
}

function installConfiguration(path: string, text: string): string {
  // The folder guards the passwords, also before tmpfiles.conf has given it to the service's group.
  if (mkdirSync(dirname(path), { recursive: true })) chmodSync(dirname(path), 0o750);
  const current = currentText(path);
  if (current === text) return `Unchanged  ${path}`;
  if (current !== undefined && !isUnedited(path, current)) {
    write(`${path}.new`, text);
    return `Kept       ${path}, which has settings of its own; the new one is ${path}.new`;
  }
  write(path, text);
  return `Wrote      ${path}`;
}

function installSystemFile(path: string, text: string): string {
  const current = currentText(path);
  if (current === text) return `Unchanged  ${path}`;
  if (current !== undefined) write(`${path}.old`, current);
  write(path, text);
  return `Wrote      ${path}${current === undefined ? "" : `; the earlier one is ${path}.old`}`;
}

/** Returns a line about each file. */
export function install({ root, profiles, chosen, command }: Installation): string[] {
  try {
    const lines = [installConfiguration(join(root, CONFIGURATION_PATH), configurationText(profiles, chosen))];
    for (const [name, place] of Object.entries(SYSTEM_FILES)) {
      const template = readFileSync(join(BOARDS_FOLDER, "system", name), "utf8");
      const text = template.replace("@COMMAND@", () => command.map(unitWord).join(" "));
      lines.push(installSystemFile(join(root, place), text));
    }
    return lines;
  } catch (error) {
    const advice = codeOf(error) === "EACCES" ? "Run it with sudo, or choose" : "Choose";
    throw new InputError(`cannot write under ${root}: ${messageOf(error)}. ${advice} another folder with --root.`);
  }
}
