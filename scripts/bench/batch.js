// `batch` on ten real station-days beside `gzip -dc` of the same files, and a worker's memory on 30 simulated days.
//
//   node scripts/bench/batch.js [speed] [memory] [--runs 5]

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { dataPath, needsData } from "../../test/support/environment.js";
import { bestSeconds, runInto, tecsonde } from "./support/processes.js";
import { report } from "./support/report.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "5" } },
});
const wanted = (name) => positionals.length === 0 || positionals.includes(name);
const DAYS = dataPath("days/2020-001");
const folder = mkdtempSync(join(tmpdir(), "tecsonde-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** Linux keeps each process's peak, so a look now and then misses only its last moments. */
async function peakOfWorkersMb(path) {
  const [node, ...args] = tecsonde("batch", path, "--out", mkdtempSync(join(folder, ".out-")), "--format", "csv");
  const child = spawn(node, args, { stdio: "ignore" });
  let peakMb = 0;
  const timer = setInterval(() => {
    try {
      for (const pid of readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8").match(/\d+/g) ?? [])
        peakMb = Math.max(peakMb, (/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1] * 1024) / 1e6);
    } catch {
      // The process has just ended.
    }
  }, 20);
  const [status] = await once(child, "exit");
  clearInterval(timer);
  if (status !== 0 || peakMb === 0) throw new Error(`batch ${path} failed, or its workers were not seen`);
  return peakMb;
}

if (needsData.skip) console.log(`Real days: skipped, ${needsData.skip}`);
else if (wanted("speed")) {
  const observations = readdirSync(DAYS).filter((name) => name.endsWith(".crx.gz"));
  const gzip = ["gzip", "-dc", ...observations.map((name) => join(DAYS, name))];
  const [theirs, ours] = bestSeconds(
    [gzip, tecsonde("batch", DAYS, "--out", "tec", "--format", "csv")],
    Number(values.runs),
  );
  report(`${observations.length} real station-days: gzip -dc`, theirs, "s");
  report("  batch, as CSV", ours, "s");
  report("    times as long", ours / theirs, "", { most: 10 });
  report("  a worker's peak resident memory", await peakOfWorkersMb(DAYS), "MB", { most: 200 });
}
if (wanted("memory")) {
  runInto(join(folder, "month.ubx"), tecsonde("simulate", "--duration", "30d", "--rate", "1/30"));
  report("30 simulated days: a worker's peak resident memory", await peakOfWorkersMb(folder), "MB", { most: 200 });
}
