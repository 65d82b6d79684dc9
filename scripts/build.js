// Installs what is missing and rebuilds what changed, so that `npm start` and `npm test` work on a fresh clone.
// Progress goes to standard error: `npm pack` prints its result on standard output.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { undoGlobalLink } from "./global-link.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const MODULES = { station: "assembly/index.ts", network: "assembly/network/index.ts", text: "assembly/text/index.ts" };

function run(command, ...args) {
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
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

function buildModule(target, entry) {
  const hash = createHash("sha256");
  for (const file of sourcesOf(entry).add("asconfig.json")) hash.update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = `.cache/${target}.sha256`;
  if (existsSync(`dist/core/${target}.wasm`) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  console.error(`Compiling the ${target} core`);
  run(process.execPath, "node_modules/assemblyscript/bin/asc.js", entry, "--target", target);
  writeFileSync(stamp, digest);
}

undoGlobalLink("tecsonde");
if (!existsSync("node_modules/assemblyscript"))
  run("npm", "ci", "--no-global", "--location=project", "--include=dev", "--ignore-scripts");
if (!existsSync("dist")) rmSync(".cache", { recursive: true, force: true });
mkdirSync(".cache", { recursive: true });
for (const [target, entry] of Object.entries(MODULES)) if (existsSync(entry)) buildModule(target, entry);
run(process.execPath, "node_modules/typescript/bin/tsc");
chmodSync("dist/cli/main.js", 0o755);
