// The tests of single equations and rules, for everyday work. Those that start commands, read real data or simulate
// hours are left to `npm test`.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";

const SLOW = [
  /^(e2e|fuzz|simulator|sources|station\/link|outputs\/tables)\//,
  /\/(real-|passing-faults|simulated|events|streams|captures|mutations|baselines|calibration\.|page|final|sink|tomography)/,
  /^(files\/input|station\/live\/alerts|protocols\/framing|outputs\/plot\/day-figure)/,
  /^(assembly\/network\/rover|assembly\/calibration\/disturbed|files\/rinex\/observations|station\/health\/faults)/,
];

const files = readdirSync("test", { recursive: true })
  .filter((path) => path.endsWith(".test.js") && !SLOW.some((pattern) => pattern.test(path)))
  .map((path) => `test/${path}`);
process.exit(spawnSync("npx", ["--no", "--", "tap", ...files], { stdio: "inherit" }).status ?? 1);
