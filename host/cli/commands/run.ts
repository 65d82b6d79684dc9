import { setFlagsFromString } from "node:v8";
import type { Command } from "commander";
import { UsageError } from "../../model/errors.js";
import type { StationStatus } from "../../records/status.js";
import { defaultStateFolder } from "../../settings/state-folder.js";
import type { Settings } from "../../settings/table.js";
import { openSource } from "../../station/link/open-source.js";
import { Station } from "../../station/live/station.js";
import { keepNurserySmall } from "../engine.js";
import { log } from "../log.js";
import { ARCHIVE_OPTIONS, addSettings, MQTT_OPTIONS, PIPELINE_OPTIONS, RECEIVER_OPTIONS } from "../options.js";
import { type Surroundings, serve } from "../service.js";

/** The page's port is taken first, so that a port in use stops the start before anything is written. */
async function start(settings: Settings, surroundings: Surroundings): Promise<Station> {
  const source = openSource(settings);
  let station: Station | undefined;
  const status = (): StationStatus => {
    if (!station) throw new Error("the station is starting");
    return station.monitor.status();
  };
  const { http, state = defaultStateFolder() } = settings;
  const viewer = http && (await (await import("../../web/server.js")).startWeb({ ...http, status }));
  station = await Station.start({ settings: { ...settings, state }, source, viewer, ...surroundings });
  if (viewer) log.info(`the page is at ${viewer.url}`);
  return station;
}

async function run(settings: Settings): Promise<never> {
  if (settings.mqttRaw && settings.mqttUrl === undefined)
    throw new UsageError("--mqtt-raw needs a broker: give --mqtt");
  keepNurserySmall();
  // Left to itself, V8 lets its heap grow to four times what is alive. A station has time to collect more often.
  setFlagsFromString("--heap-growing-percent=30");
  return serve(settings.mqttUrl !== undefined, (surroundings) => start(settings, surroundings));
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
    "http",
    ...ARCHIVE_OPTIONS,
  ]);
  command.action(async (source?: string) => run(await readSettings({ source })));
}
