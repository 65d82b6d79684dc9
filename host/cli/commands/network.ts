import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import type { Input } from "../../files/input.js";
import { InputError, UsageError } from "../../model/errors.js";
import { withHeaderPositions } from "../../network/list/header-positions.js";
import { type ListedStation, readStations } from "../../network/list/stations.js";
import { isLive } from "../../network/session.js";
import type { SettingName, Settings } from "../../settings/table.js";
import { EventLog } from "../event-log.js";
import { addSettings, MQTT_OPTIONS } from "../options.js";
import { Progress } from "../progress.js";
import { STOP_LIMIT_MS, serve } from "../service.js";
import { stopSignal } from "../signals.js";

// biome-ignore format: a line is a group
const OPTIONS: readonly SettingName[] = [
  "nav", "base", "networkRecords", "format", "intervalS", "maskDeg", "state", "near",
  "ionex", "mapIntervalS", "voxelsDeg", "layersKm", "tomography", "spatialPrediction",
  "waitS", "baud", "configure", "rateHz", "sourceCa", "hubName", ...MQTT_OPTIONS,
];

const HELP = `
The list has a line for each station. x, y and z are the antenna's phase centre in ECEF metres, and empty for a rover.
"header" in their place takes the position that the station's file states, which can be metres off.
A source is a file (relative to the list), a serial device, tcp://, ntrip:// or mqtt://host/tecsonde/NAME/raw:
  name,x,y,z,source
  DELF,3924687.199,301133.290,5001911.169,delf0010.21d.gz
  ZEGV,3908909.896,330933.303,5012263.034,zegv0010.21d.gz
  WSRA,header,header,header,wsra0010.21d.gz
  VAN,,,,van.ubx
With --state, the tomography starts from where the previous run ended. For RTKLIB, end the --ionex name like .21i.

Examples:
  tecsonde network stations.csv --nav brdc0010.21n --interval 30 > dd.jsonl
  tecsonde network stations.csv --nav brdc0010.21n --ionex maps.21i --records map | tecsonde plot - > maps.svg
  tecsonde network live.csv --state hub --mqtt mqtt://localhost`;

async function fromFiles(stations: ListedStation[], settings: Settings): Promise<void> {
  const { runFiles } = await import("../../network/run-files.js");
  const { signal } = stopSignal();
  const events = new EventLog();
  // Which of many receivers stepped its clock is told by `event` records alone.
  const onEvent = (kind: string, message: string): void => {
    if (kind !== "clock step") events.add(kind, message);
  };
  let progress: Progress | undefined;
  const onProgress = (inputs: readonly Input[], gpsTime: number): void => {
    progress ??= new Progress(inputs);
    progress.update(gpsTime);
  };
  const overdue = once(signal, "abort").then(() => sleep(STOP_LIMIT_MS));
  try {
    await Promise.race([
      runFiles({ stations, settings, signal, output: process.stdout, onEvent, onProgress }),
      overdue,
    ]);
  } finally {
    progress?.clear();
    events.close();
  }
  if (signal.aborted) throw new InputError("stopped before the end of the files; the results so far are written");
}

async function network(path: string, settings: Settings): Promise<void> {
  if (!settings.tomography && (settings.ionex !== undefined || settings.networkRecords.includes("map")))
    throw new UsageError("maps come from the tomography; leave out --no-tomography, or --ionex and --records map");
  const stations = await withHeaderPositions(readStations(path), settings.near);
  if (!isLive(stations)) return fromFiles(stations, settings);
  const { startLive } = await import("../../network/run-live.js");
  return serve(settings.mqttUrl !== undefined, (surroundings) => startLive({ stations, settings, ...surroundings }));
}

export function define(command: Command): void {
  command
    .description(
      "Runs several stations together, from files or live: integer ambiguities, tomography, corrections and rovers.",
    )
    .argument("<STATIONS.csv>", "the list of stations, with the columns name,x,y,z,source")
    .addHelpText("after", HELP);
  const readSettings = addSettings(command, OPTIONS);
  command.action(async (path: string) => network(path, await readSettings()));
}
