// The profiles in boards/: a description, what to do by hand, and settings written as in a configuration file.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../model/errors.js";
import { packagePath } from "../platform/package.js";
import { readToml, tableLayer } from "./file.js";
import { type Layer, readAt } from "./layer.js";
import { closest } from "./suggest.js";
import * as value from "./values.js";

export const BOARDS_FOLDER = packagePath("boards");

export interface Profile {
  name: string;
  description: string;
  steps: string[];
  layer: Layer;
}

export function profileNames(): string[] {
  const files = readdirSync(BOARDS_FOLDER).filter((file) => file.endsWith(".toml"));
  return files.map((file) => file.slice(0, -".toml".length)).sort();
}

function readProfile(typed: string, place: string): Profile {
  const names = profileNames();
  // "Raspberry Pi 4", "rpi4" and "pi4-usb" are all pi4, and "F9P" is zed-f9p.
  const short = typed.replace(/^(raspberry.?|r)(?=pi)|^generic.?|.usb$/gi, "");
  const name = closest(short, names, 0) ?? closest(`zed-${short}`, names, 0);
  if (!name) {
    const likely = closest(short, names);
    const guess = likely ? `Did you mean "${likely}"? ` : "";
    throw new UsageError(`${place}: no profile is called "${typed}". ${guess}The profiles are: ${names.join(", ")}.`);
  }
  const path = join(BOARDS_FOLDER, `${name}.toml`);
  const { profile, ...settings } = readToml(path, place);
  return { ...(profile as Pick<Profile, "description" | "steps">), name, layer: tableLayer(settings, path) };
}

/** `given` is one name, several with commas between them, or a list. */
export function readProfiles(given: unknown, place: string): Profile[] {
  return readAt(place, () => value.listOf(value.name)(given)).map((name) => readProfile(name, place));
}
