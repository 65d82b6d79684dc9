// The long fuzzing run: npm run fuzz -- [TARGET...] [--cases N] [--from N]
// It keeps the input of each different fault, and exits with 1 if there was any.
import { copyFileSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Fuzzer } from "../test/fuzz/fuzzer.js";
import { TARGETS } from "../test/fuzz/targets.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { cases: { type: "string", default: "1000" }, from: { type: "string", default: "0" } },
});
const [cases, from] = [Number(values.cases), Number(values.from)];
const targets = positionals.length > 0 ? positionals : Object.keys(TARGETS);
if (!targets.every((target) => Object.hasOwn(TARGETS, target)) || !(cases >= 1 && from >= 0)) {
  console.error(
    `Usage: npm run fuzz -- [TARGET...] [--cases N] [--from N]\nTargets: ${Object.keys(TARGETS).join(" ")}`,
  );
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), "tecsonde-fuzz-"));
const fuzzer = new Fuzzer(folder);
const seen = new Set();

function report(target, number, fault) {
  const kind = fault.split("\n")[0].replace(/-?\d[\d.e+-]*|"[GRECJ]\d\d"/g, "");
  if (seen.has(kind)) return;
  seen.add(kind);
  const kept = join(folder, `${target}-${number}`);
  if (existsSync(fuzzer.path)) copyFileSync(fuzzer.path, kept);
  console.log(`\n${target} --from ${number} --cases 1, kept as ${kept}\n${fault.slice(0, 1000)}\n`);
}

for (const target of targets) {
  const started = performance.now();
  let [faults, refused] = [0, 0];
  for (let number = from; number < from + cases; number++) {
    const { fault, isRefused } = await fuzzer.run(target, number);
    if (isRefused) refused++;
    if (fault === undefined) continue;
    faults++;
    report(target, number, fault);
  }
  const seconds = ((performance.now() - started) / 1000).toFixed(0);
  console.log(`${target.padEnd(14)} ${cases} cases, ${refused} refused, ${faults} faults, ${seconds} s`);
}
await fuzzer.close();
if (seen.size > 0) process.exitCode = 1;
else rmSync(folder, { recursive: true });
