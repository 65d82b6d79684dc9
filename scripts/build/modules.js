// The WebAssembly modules: assembly/index.ts is "station", and the index.ts of a folder in PARENTS has its folder's name.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { run } from "./run.js";

const PARENTS = ["assembly", "assembly/bytes", "assembly/protocols", "assembly/files"];

/** The entry of each module, by name. */
export function moduleEntries() {
  const entries = PARENTS.filter(existsSync)
    .flatMap((parent) => readdirSync(parent).map((name) => `${parent}/${name}/index.ts`))
    .filter(existsSync);
  return new Map([["station", "assembly/index.ts"], ...entries.map((entry) => [basename(dirname(entry)), entry])]);
}

/** The entry and every file that it imports, directly or not. */
function sourcesOf(file, found = new Set()) {
  if (found.has(file) || !existsSync(file)) return found;
  found.add(file);
  for (const [, path] of readFileSync(file, "utf8").matchAll(/from "(\.[^"]*)"/g)) {
    sourcesOf(`${join(dirname(file), path)}.ts`, found);
  }
  return found;
}

export function compileModule(entry, output, flags = ["--enable", "simd"]) {
  run(process.execPath, "node_modules/assemblyscript/bin/asc.js", entry, "--outFile", output, ...flags);
}

/** Compiles a module if any of its sources has changed. */
export function buildModule(name, entry, flags = []) {
  const hash = createHash("sha256").update(flags.join());
  for (const file of sourcesOf(entry).add("asconfig.json")) hash.update(readFileSync(file));
  const digest = hash.digest("hex");
  const [output, stamp] = [`dist/core/${name}.wasm`, `.cache/${name}.sha256`];
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  console.error(`Compiling the ${name} module`);
  compileModule(entry, output, ["--enable", "simd", ...flags]);
  writeFileSync(stamp, digest);
}
