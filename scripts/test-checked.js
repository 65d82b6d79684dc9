// The core's tests on modules that check every index. The product's modules do not, so there a wrong index is silent.
import { spawnSync } from "node:child_process";
import { buildModule, moduleEntries } from "./build/modules.js";
import { run } from "./build/run.js";

const CORE_TESTS = ["test/assembly", "test/core", "test/replay", "test/pipeline", "test/files", "test/fuzz"];

run(process.execPath, "scripts/build.js");
for (const [name, entry] of moduleEntries()) buildModule(name, entry, ["--uncheckedBehavior", "never"]);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : CORE_TESTS;
const { status } = spawnSync("npx", ["--no", "--", "tap", ...chosen], { stdio: "inherit" });
run(process.execPath, "scripts/build.js");
process.exit(status ?? 1);
