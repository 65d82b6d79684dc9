import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { UsageError } from "../../model/errors.js";
import { openSource } from "../../station/link/open-source.js";
import { Station } from "../../station/live/station.js";
import { defaultStateFolder } from "../../station/settings/state-folder.js";
import type { Settings } from "../../station/settings/table.js";
import { log } from "../log.js";
import { ARCHIVE_OPTIONS, addSettings, MQTT_OPTIONS, PIPELINE_OPTIONS, RECEIVER_OPTIONS } from "../options.js";
import { stopSignal } from "../signals.js";

/** A stalled reader or disk must not hold up a stop. */
const STOP_LIMIT_MS = 4_000;
const LOG_LIMIT_BYTES = 1 << 20;
const GOOD_NEWS = ["receiver found", "broker found", "disk ok", "output ok"];

function logEvent(kind: string, message: string): void {
  // Some receivers step their clock every few minutes, for ever.
  if (kind === "clock step" || process.stderr.writableLength > LOG_LIMIT_BYTES) return;
  if (GOOD_NEWS.includes(kind)) log.info(message);
  else log.warn(message);
}

async function run(settings: Settings): Promise<never> {
  if (settings.mqttRaw && settings.mqttUrl === undefined)
    throw new UsageError("--mqtt-raw needs a broker: give --mqtt");
  const stop = stopSignal();
  const stopping = once(stop.signal, "abort");
  const onClosed = () => {
    if (settings.mqttUrl === undefined) stop.abort();
    else log.warn("standard output was closed; records still go to the broker");
  };
  // The station outlives whoever reads its log.
  process.stderr.on("error", () => {});
  const station = await Station.start({
    settings: { ...settings, state: settings.state ?? defaultStateFolder() },
    source: openSource(settings),
    lines: { output: process.stdout, onClosed },
    onEvent: logEvent,
  });
  await stopping;
  await Promise.race([station.stop(), sleep(STOP_LIMIT_MS)]);
  process.exit(0);
}

export function define(command: Command): void {
  command
    .description("Runs the station until it is stopped. It waits for a missing receiver or broker, and keeps trying.")
    .argument("[SOURCE]", "a serial device, tcp://host:port or ntrip://user:password@host:port/mount (default: USB)")
    .addHelpText(
      "after",
      "\nExamples:\n  tecsonde run\n  tecsonde run /dev/ttyACM0 --station roof --interval 30 --mqtt mqtt://localhost",
    );
  const readSettings = addSettings(command, [
    ...PIPELINE_OPTIONS,
    ...RECEIVER_OPTIONS,
    ...MQTT_OPTIONS,
    "mqttRaw",
    ...ARCHIVE_OPTIONS,
  ]);
  command.action(async (source?: string) => run(await readSettings({ source })));
}
