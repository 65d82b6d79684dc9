import { spawnSync } from "node:child_process";

/** Runs a step of the build, and ends the build if it fails. */
export function run(command, ...args) {
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
