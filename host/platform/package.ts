import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The path of one of the package's own files. This module lies deeper in the library than in the bundled command. */
export function packagePath(relative: string): string {
  const root = existsSync(new URL("../../package.json", import.meta.url)) ? "../../" : "../../../";
  return fileURLToPath(new URL(root + relative, import.meta.url));
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;
}
