// `replay` as a whole process beside RTKLIB's convbin, its memory, its start, and SIMD against scalar code.
// docs/speed.md gives the method.
//
//   node scripts/bench/speed.js [ubx] [sbf] [rinex] [memory] [start] [simd] [--runs 5] [--against COMMAND_FILE]
//
// --against names the command of another build, such as the last release's, to time in the same run.
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import { BIN, dataPath, needsData, needsPrograms, ROOT } from "../../test/support/environment.js";
import { compileModule } from "../build/modules.js";
import { bestSeconds, runInto, tecsonde, usageOf } from "./support/processes.js";
import { report } from "./support/report.js";

const MEMORY_BAR = { most: 120 };
const THINNED = ["--interval", "30"];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "5" }, against: { type: "string" } },
});
const runs = Number(values.runs);
const folder = mkdtempSync(join(tmpdir(), "tecsonde-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

const made = new Set();

/** The path of an input, which `write` makes when it is first asked for. */
function input(name, write) {
  const path = join(folder, name);
  if (!made.has(name)) write(path);
  made.add(name);
  return path;
}

const simulation = (duration, receiver = "ublox") =>
  tecsonde("simulate", "--duration", duration, "--receiver", receiver);
const ubxFile = () => input("six-hours.ubx", (path) => runInto(path, simulation("6h")));
const sbfFile = () => input("six-hours.sbf", (path) => runInto(path, simulation("6h", "septentrio")));
const unpacked = (name) =>
  input(name, (path) => writeFileSync(path, gunzipSync(readFileSync(dataPath("days/2024-010", `${name}.gz`)))));
const dgarFiles = () => [unpacked("dgar0100.24o"), "--nav", unpacked("BRDC00IGS_R_20240100000_01D_MN.rnx")];

function skipped(what, ...needs) {
  const reason = needs.find(({ skip }) => skip)?.skip;
  if (reason) console.log(`${what}: skipped, ${reason}`);
  return Boolean(reason);
}

/** A case is its name, further arguments of `replay`, and how many times as fast as convbin it must be. */
function besideConvbin(title, format, files, cases) {
  const convbin = ["convbin", "-r", format, "-o", "out.obs", "-n", "out.nav", files[0]];
  const replays = cases.map(([, args]) => tecsonde("replay", ...files, ...args));
  const [theirs, ...ours] = bestSeconds([convbin, ...replays], runs);
  report(`${title}: convbin`, theirs, "s");
  for (const [index, [name, , least]] of cases.entries()) {
    report(`  replay, ${name}`, ours[index], "s");
    report("    times as fast", theirs / ours[index], "", { least });
  }
}

function ubx() {
  if (skipped("UBX", needsPrograms("convbin"))) return;
  const day = input("day.ubx", (path) => runInto(path, simulation("24h")));
  const cases = [
    ["every record as JSON", [], 3],
    ["--interval 30", THINNED],
  ];
  besideConvbin("24 simulated hours of UBX at 1 Hz", "ubx", [day], cases);
  if (values.against === undefined) return;
  const [theirs, ours] = bestSeconds(
    [[process.execPath, resolve(values.against), "replay", day], tecsonde("replay", day)],
    runs,
  );
  report("  every record, the other build", theirs, "s");
  report("    this one takes this many times as long", ours / theirs, "", { most: 1.15 });
}

function sbf() {
  if (skipped("SBF", needsPrograms("convbin"))) return;
  const cases = [
    ["every record as JSON", []],
    ["--interval 30", THINNED],
  ];
  besideConvbin("6 simulated hours of SBF at 1 Hz", "sbf", [sbfFile()], cases);
}

function rinex() {
  if (skipped("RINEX", needsPrograms("convbin"), needsData)) return;
  besideConvbin("DGAR's RINEX day", "rinex", dgarFiles(), [["with its orbits", []]]);
}

async function memory() {
  const peak = async (name, ...args) =>
    report(name, (await usageOf(tecsonde("replay", ...args))).peakMb, "MB", MEMORY_BAR);
  await peak("Peak resident memory: UBX", ubxFile());
  await peak("  with --interval 30", ubxFile(), ...THINNED);
  if (!skipped("  DGAR", needsData)) await peak("  DGAR", ...dgarFiles());
  const short = await usageOf(tecsonde("replay", "-"), simulation("6h"));
  const long = await usageOf(tecsonde("replay", "-"), simulation("60h"));
  report("  60 hours of UBX, piped from simulate", long.peakMb, "MB", MEMORY_BAR);
  report("CPU time of those 60 hours over that of 6", long.cpuS / short.cpuS, "", { most: 11 });
}

function start() {
  const [bare, ours] = bestSeconds([[process.execPath, "-e", "0"], tecsonde("--version")], 6 * runs);
  report("node -e 0", 1000 * bare, "ms");
  report("  tecsonde --version", 1000 * ours, "ms");
  report("    times as long", ours / bare, "", { most: 1.5 });
}

/** A copy of the product whose station module is compiled from the same source without SIMD. */
function scalarCommand() {
  const copy = join(folder, "scalar");
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  process.chdir(ROOT);
  compileModule("assembly/index.ts", join(copy, "dist/core/station.wasm"), []);
  return [process.execPath, join(copy, relative(ROOT, BIN))];
}

function simd() {
  const scalar = scalarCommand();
  const cases = [["UBX with --interval 30", [ubxFile(), ...THINNED]]];
  if (!skipped("SIMD on DGAR", needsData)) cases.push(["DGAR", dgarFiles()]);
  for (const [name, args] of cases) {
    const [withSimd, without] = bestSeconds([tecsonde("replay", ...args), [...scalar, "replay", ...args]], runs);
    report(`${name}: SIMD kernels`, withSimd, "s");
    report("  scalar kernels", without, "s");
    report("    SIMD is this many times as fast", without / withSimd, "");
  }
}

const BENCHMARKS = { ubx, sbf, rinex, memory, start, simd };
const unknown = positionals.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown !== undefined || !(runs >= 1)) {
  console.error(`Give --runs of 1 or more, and any of: ${Object.keys(BENCHMARKS).join(", ")}.`);
  process.exit(2);
}
console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}, best of ${runs} runs`);
for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) await BENCHMARKS[name]();
