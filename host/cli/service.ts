// What `run` and a live `network` share: they log as they go, outlive their readers, and stop within a bounded time.
import { once } from "node:events";
import type { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import type { ReportEvent } from "../storage/errors.js";
import { log } from "./log.js";
import { stopSignal } from "./signals.js";

export interface Surroundings {
  lines: { output: Writable; onClosed(): void };
  onEvent: ReportEvent;
}

/** A stalled reader or disk must not hold up a stop. */
export const STOP_LIMIT_MS = 4_000;
const LOG_LIMIT_BYTES = 1 << 20;
const GOOD_NEWS = [
  "receiver found",
  "station back",
  "broker found",
  "disk ok",
  "output ok",
  "healthy",
  "warning over",
  "archive pruned",
];

function logEvent(kind: string, message: string): void {
  // Some receivers step their clock every few minutes, for ever.
  if (kind === "clock step" || process.stderr.writableLength > LOG_LIMIT_BYTES) return;
  if (kind === "alert") log.info(`alert: ${message}`);
  else if (GOOD_NEWS.includes(kind)) log.info(message);
  else log.warn(message);
}

/** Runs until a signal comes, or until standard output is closed and there is no broker. */
export async function serve(
  hasBroker: boolean,
  start: (surroundings: Surroundings) => Promise<{ stop(): Promise<void> }>,
): Promise<never> {
  const stop = stopSignal();
  const stopping = once(stop.signal, "abort");
  const onClosed = () => {
    if (hasBroker) log.warn("standard output was closed; records still go to the broker");
    else stop.abort();
  };
  // The service outlives whoever reads its log.
  process.stderr.on("error", () => {});
  const service = await start({ lines: { output: process.stdout, onClosed }, onEvent: logEvent });
  await stopping;
  await Promise.race([service.stop(), sleep(STOP_LIMIT_MS)]);
  process.exit(0);
}
