// The core's tests on modules that check every index. The product's modules do not, so there a wrong index is silent.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { buildModule, moduleEntries } from "./build/modules.js";
import { run } from "./build/run.js";

// Given a folder, tap would run its helpers too.
const CORE_TESTS = readdirSync("test", { recursive: true })
  .filter((path) => /^(assembly|core|weather|replay|pipeline|files|fuzz)\/.*\.test\.js$/.test(path))
  .map((path) => `test/${path}`);

run(process.execPath, "scripts/build.js");
for (const [name, entry] of moduleEntries()) buildModule(name, entry, ["--uncheckedBehavior", "never"]);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : CORE_TESTS;
const { status } = spawnSync("npx", ["--no", "--", "tap", ...chosen], { stdio: "inherit" });
run(process.execPath, "scripts/build.js");
process.exit(status ?? 1);
