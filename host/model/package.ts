import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The path of one of the package's own files. Both this module and the bundled command lie two folders deep. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string }).version;
}
