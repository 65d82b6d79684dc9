// Measures a process of test/support/station.js while it runs, on Linux.
import { readFileSync } from "node:fs";

const CLOCK_TICK_S = 0.01;

/** `VmRSS` is the resident memory now, `VmHWM` its peak. */
export function memoryMb({ child }, field) {
  const status = readFileSync(`/proc/${child.pid}/status`, "utf8");
  return (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)[1]) * 1024) / 1e6;
}

export function cpuS({ child }) {
  const [user, system] = readFileSync(`/proc/${child.pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11, 13);
  return (Number(user) + Number(system)) * CLOCK_TICK_S;
}

/** Gives the tests' helpers the `teardown` that they expect of a test. */
export async function withScope(benchmark) {
  const cleanUps = [];
  try {
    await benchmark({ teardown: (cleanUp) => cleanUps.unshift(cleanUp) });
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}
