// Installs what is missing and rebuilds what changed, so that `npm start` and `npm test` work on a fresh clone.
// Progress goes to standard error: `npm pack` prints its result on standard output.
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { undoGlobalLink } from "./build/global-link.js";
import { buildModule, moduleEntries } from "./build/modules.js";
import { run } from "./build/run.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** The compiler leaves behind what it made of a source that is gone, and `npm pack` would ship it. */
function removeStaleFiles(modules) {
  const isCurrent = (path) =>
    path.startsWith("bin/") || modules.has(basename(path, ".wasm")) || existsSync(path.replace(/\.(d\.ts|js)$/, ".ts"));
  for (const path of readdirSync("dist", { recursive: true })) {
    if (statSync(join("dist", path)).isFile() && !isCurrent(path)) rmSync(join("dist", path));
  }
}

undoGlobalLink("tecsonde");
if (!existsSync("node_modules/assemblyscript"))
  run("npm", "ci", "--no-global", "--location=project", "--include=dev", "--ignore-scripts");
if (!existsSync("dist")) rmSync(".cache", { recursive: true, force: true });
mkdirSync(".cache", { recursive: true });
const modules = moduleEntries();
for (const [name, entry] of modules) buildModule(name, entry);
run(process.execPath, "node_modules/typescript/bin/tsc");
// It imports a package, which may only just have been installed.
const { bundleCommand } = await import("./build/bundle.js");
removeStaleFiles(modules);
await bundleCommand();
await (await import("./build/page.js")).buildPage();
