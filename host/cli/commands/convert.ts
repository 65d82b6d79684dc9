import { existsSync, lstatSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import type { Command } from "commander";
import { survey } from "../../batch/survey.js";
import { type Input, openInputs } from "../../files/input.js";
import { wrongKindMessage } from "../../files/kind.js";
import { InputError, UsageError } from "../../model/errors.js";
import { geodeticToEcef } from "../../model/geodesy.js";
import { RinexWriter } from "../../outputs/rinex/writer.js";
import { Drops } from "../../pipeline/drops.js";
import { stationNameOf } from "../../pipeline/inputs.js";
import { Conversion } from "../../replay/conversion.js";
import type { Settings } from "../../settings/table.js";
import { counted } from "../../text/lists.js";
import { EventLog } from "../event-log.js";
import { log } from "../log.js";
import { addSettings } from "../options.js";
import { Progress } from "../progress.js";
import { addSiteOptions, type SiteFlags, siteOf } from "../site-options.js";

interface Flags extends SiteFlags {
  daily?: boolean;
  interval?: number;
  output?: string;
  force?: boolean;
}

const DEGREE = Math.PI / 180;

async function openCaptures(path: string): Promise<Input[]> {
  const inputs = await openInputs(path);
  const captures = inputs.filter(({ kind }) => kind === "capture");
  if (captures.length > 0) return captures;
  const [input] = inputs;
  const isRinex = input.kind === "observations" || input.kind === "navigation";
  throw new InputError(
    isRinex
      ? `${input.name} is RINEX already, which tecsonde replay reads as it is; convert takes UBX, SBF or RTCM 3`
      : wrongKindMessage(input, "a receiver's capture"),
  );
}

/** Where a file tells no time, as a pipe or a logger's first scrap does not, all stay in the order given. */
async function inOrderOfTime(paths: string[], near?: number): Promise<string[]> {
  if (paths.length < 2 || !paths.every((path) => statSync(path, { throwIfNoEntry: false })?.isFile())) return paths;
  const starts = new Map<string, number>();
  for (const path of paths) {
    const [first] = await survey(path, near);
    if (first.role !== "measurements") return paths;
    starts.set(path, first.start);
  }
  return paths.toSorted((a, b) => (starts.get(a) ?? 0) - (starts.get(b) ?? 0));
}

/** The outputs' path without its extension. */
function outputStem(name: string, output = "."): string {
  const isFolder = output.endsWith(sep) || (existsSync(output) && statSync(output).isDirectory());
  return isFolder ? join(output, name) : output.replace(/(?<=[^/])\.(obs|nav)$/i, "");
}

function refuseToOverwrite(paths: string[], inputPaths: string[], force = false): void {
  const inputs = inputPaths.filter((path) => path !== "-").map((path) => statSync(path, { throwIfNoEntry: false }));
  for (const path of paths.filter((path) => existsSync(path))) {
    const { dev, ino } = statSync(path);
    if (inputs.some((input) => dev === input?.dev && ino === input.ino))
      throw new UsageError(`${path} is the input; choose another name with --output`);
    if (!lstatSync(path).isFile())
      throw new UsageError(`${path} is not a plain file; choose another name with --output`);
    if (!force) throw new InputError(`${path} exists; replace it with --force, or choose another name with --output`);
  }
}

function parseInterval(text: string): number {
  const [, count, unit] = /^(\d*\.?\d+)([sm]?)$/.exec(text) ?? [];
  const seconds = Number(count) * (unit === "m" ? 60 : 1);
  if (seconds >= 0.01 && seconds <= 3600) return seconds;
  throw new UsageError(`--interval must be from 0.01 to 3600 seconds, such as 30 or 5m, not "${text}"`);
}

async function convert(paths: string[], flags: Flags, settings: Settings, program: string): Promise<void> {
  const { output, force, daily = false, country, interval: intervalS } = flags;
  if (output === "-") throw new UsageError("convert writes two files, so --output takes a folder or a name, not -");
  const inputs: Input[] = [];
  for (const path of await inOrderOfTime(paths, settings.near)) inputs.push(...(await openCaptures(path)));
  const name = stationNameOf(inputs[0]);
  const stem = outputStem(name, output);
  const checkPaths = (written: string[]): void => refuseToOverwrite(written, paths, force);
  if (!daily) checkPaths([`${stem}.obs`, `${stem}.nav`]);

  const [events, drops] = [new EventLog(), new Drops()];
  const { position, station: marker, near } = settings;
  const positionM =
    position && geodeticToEcef(position.latitudeDeg * DEGREE, position.longitudeDeg * DEGREE, position.heightM);
  const writer = new RinexWriter({
    output: daily ? { folder: output ?? ".", country } : { stem },
    origin: { program, createdAt: new Date() },
    site: { ...siteOf(flags), marker, positionM },
    fallbackMarker: name,
    intervalS,
    checkPaths,
    onWritten: (path, count, of) =>
      log.info(`wrote ${path} (${counted(count, of === "epochs" ? "epoch" : "ephemeris", of)})`),
    onNotice: ({ kind, message }) => events.add(kind, message),
    onDropped: drops.add,
  });
  const conversion = new Conversion(inputs, writer, { near, intervalS, isDaily: daily });
  const progress = new Progress(inputs);
  try {
    for await (const _ of conversion.steps()) progress.update(writer.lastTime);
    writer.publish();
  } finally {
    progress.clear();
    events.close();
    writer.close();
  }

  const source = inputs.length > 1 ? "the input" : inputs[0].name;
  const cause =
    conversion.epochs > 0 ? `no epoch falls on a multiple of ${intervalS} s` : conversion.stream.silent[0]?.cause;
  if (writer.epochs + writer.ephemerides === 0) throw new InputError(`${source}: ${cause}`);
  if (writer.epochs === 0) log.warn(`${source}: ${cause}`);
  if (writer.ephemerides === 0) log.warn(`${source} holds no complete ephemeris, so there is no navigation file`);
  for (const line of drops.lines()) log.warn(line);
}

export function define(command: Command): void {
  command
    .description("Writes captures as RINEX 3.04: their measurements to NAME.obs and their ephemerides to NAME.nav.")
    .argument("<FILE...>", "UBX, SBF or RTCM 3, packed or not, as one stream; - is standard input")
    .option("-o, --output <PATH>", "a folder, or the files' path without .obs and .nav (default: FILE's name, here)")
    .option("-f, --force", "replace files that exist")
    .option("--interval <SECONDS>", "keep the epochs at multiples of this in GPS time", parseInterval)
    .option("--daily", "write each GPS day to files with long names, in the folder of --output")
    .addHelpText(
      "after",
      "\nExamples:\n  tecsonde convert capture.ubx\n  tecsonde convert base.rtcm3 --date 2024-01-10 --station roof -o rinex/roof\n  tecsonde convert archive/*.raw.gz --daily --interval 30 --station ROOF00NLD -o rinex",
    );
  addSiteOptions(command);
  const readSettings = addSettings(command, ["near", "station", "position"]);
  const program = `tecsonde ${command.parent?.version() ?? ""}`;
  command.action(async (paths: string[], flags: Flags) => convert(paths, flags, await readSettings(), program));
}
