// The file readers alone, each in a fresh process, so that compilation counts. It needs the real data.
//
//   node scripts/bench/files.js
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { decodeFile } from "../../test/files/support.js";
import { dataPath, needsData } from "../../test/support/environment.js";

const ROUNDS = 5;
const CASES = [
  ["RINEX 2 observations", "2024-010/dgar0100.24o.gz", 1],
  ["The same, ten times over", "2024-010/dgar0100.24o.gz", 10],
  ["Hatanaka 3 observations", "2020-177/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz", 1],
  ["RINEX 3 navigation", "2024-010/BRDC00IGS_R_20240100000_01D_MN.rnx.gz", 1],
];

async function measure(path) {
  const [started, before] = [performance.now(), process.cpuUsage()];
  await decodeFile(path, () => 0);
  const { user, system } = process.cpuUsage(before);
  return { ms: performance.now() - started, cpuMs: (user + system) / 1e3, residentMB: process.memoryUsage.rss() / 1e6 };
}

function report(path) {
  for (const [name, file, copies] of CASES) {
    const bytes = Buffer.concat(Array(copies).fill(gunzipSync(readFileSync(dataPath("days", file)))));
    writeFileSync(path, bytes);
    const round = () => JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), path]));
    const rounds = Array.from({ length: ROUNDS }, round);
    const least = (key) => Math.min(...rounds.map((figures) => figures[key])).toFixed(0);
    const size = `${(bytes.length / 1e6).toFixed(1)} MB`;
    console.log(
      `${name} (${size}): ${least("ms")} ms, ${least("cpuMs")} ms of CPU, ${least("residentMB")} MB resident`,
    );
  }
}

if (process.argv[2]) console.log(JSON.stringify(await measure(process.argv[2])));
else if (needsData.skip) console.log(`Skipped: ${needsData.skip}`);
else {
  const folder = mkdtempSync(join(tmpdir(), "tecsonde-"));
  try {
    report(join(folder, "input"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
