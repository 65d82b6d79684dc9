// The commented configuration file, made from the table of settings.
import { stringify } from "smol-toml";
import type { Profile } from "../../settings/boards.js";
import { definitionsBySection, type Settings } from "../../settings/table.js";

const HEAD = `# tecsonde's settings. To change one, remove the # before it, then: sudo systemctl restart tecsonde
# Flags and TECSONDE_ variables beat this file, and this file beats the board. Paths start from this file's folder.
`;

/** A new station records more than the default, which stays as it is for the programs that rely on it. */
const RECORDS: Settings["records"] = ["tec", "zenith", "scint", "alert", "health"];

function entry(key: string, value: unknown): string {
  return stringify({ [key]: value }).trim();
}

/** `given` is written out as set. Every other key is a comment with its default, its profile's value or an example. */
export function configurationText(profiles: readonly Profile[], given: Partial<Settings> = {}): string {
  const chosen: Partial<Settings> = { records: RECORDS, ...given };
  const names = profiles.map(({ name }) => name);
  const blocks = [HEAD, `# ${profiles.map(({ description }) => description).join("; ")}\n${entry("board", names)}\n`];
  for (const [section, definitions] of definitionsBySection()) {
    if (section) blocks.push(`[${section}]\n`);
    for (const [name, { key, help, fallback, example }] of definitions) {
      const fromProfile = profiles.findLast(({ layer }) => layer.has(name))?.layer.get(name)?.value;
      const shown = chosen[name] ?? fromProfile ?? example ?? fallback;
      const note =
        chosen[name] !== undefined
          ? ""
          : fromProfile !== undefined
            ? " From the profile:"
            : example !== undefined
              ? " For example:"
              : " Default:";
      const line = entry(key.slice(key.indexOf(".") + 1), shown);
      blocks.push(
        `# ${help[0].toUpperCase()}${help.slice(1)}.${note}\n${chosen[name] === undefined ? "# " : ""}${line}\n`,
      );
    }
  }
  return blocks.join("\n");
}
