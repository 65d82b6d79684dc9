// Measures whole processes.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { BIN } from "../../../test/support/environment.js";

const USAGE = fileURLToPath(new URL("usage.cjs", import.meta.url));
// With this variable, Node reads every certificate at each start.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

export const tecsonde = (...args) => [process.execPath, BIN, ...args];

/** Runs a command with its standard output in a file. Returns its wall time in seconds. */
export function runInto(path, [program, ...args], cwd) {
  const output = openSync(path, "w");
  const start = performance.now();
  const { status } = spawnSync(program, args, { cwd, env, stdio: ["ignore", output, "ignore"] });
  const seconds = (performance.now() - start) / 1000;
  closeSync(output);
  if (status !== 0) throw new Error(`${[program, ...args].join(" ")} failed`);
  return seconds;
}

/** The best wall time of each command, run in turns. Each run writes into a new folder, which is then removed. */
export function bestSeconds(commands, runs) {
  const best = commands.map(() => Infinity);
  for (let run = 0; run < runs; run++) {
    for (const [index, command] of commands.entries()) {
      const folder = mkdtempSync(join(tmpdir(), "tecsonde-"));
      try {
        best[index] = Math.min(best[index], runInto(join(folder, "stdout"), command, folder));
      } finally {
        rmSync(folder, { recursive: true });
      }
    }
  }
  return best;
}

/** The CPU time and peak resident memory of a Node command whose output is read and dropped. `source` feeds it. */
export async function usageOf([node, ...args], source) {
  const feeder = source && spawn(source[0], source.slice(1), { env, stdio: ["ignore", "pipe", "ignore"] });
  const stdio = [feeder?.stdout ?? "ignore", "pipe", "ignore", "pipe"];
  const child = spawn(node, ["--require", USAGE, ...args], { env, stdio });
  feeder?.stdout.destroy();
  child.stdout.resume();
  const [usage, [status]] = await Promise.all([text(child.stdio[3]), once(child, "close")]);
  if (status !== 0) throw new Error(`${args.join(" ")} failed`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(usage);
  return { cpuS: (userCPUTime + systemCPUTime) / 1e6, peakMb: (maxRSS * 1024) / 1e6 };
}
