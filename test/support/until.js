import { setTimeout as sleep } from "node:timers/promises";

/** Waits for a condition and returns its value. The limit is generous, because it only ends a test that has failed. */
export async function until(condition, what = String(condition), limitMs = 60_000) {
  const deadline = performance.now() + limitMs;
  for (;;) {
    const value = await condition();
    if (value) return value;
    if (performance.now() > deadline) throw new Error(`gave up waiting for ${what}`);
    await sleep(20);
  }
}
