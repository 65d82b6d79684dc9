import { existsSync, lstatSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import type { Command } from "commander";
import { decodeInput, type Input, openInputs } from "../../files/input.js";
import { wrongKindMessage } from "../../files/kind.js";
import type { Notice } from "../../model/decoder.js";
import { InputError, UsageError } from "../../model/errors.js";
import { geodeticToEcef } from "../../model/geodesy.js";
import { RinexWriter } from "../../outputs/rinex/writer.js";
import { stationNameOf } from "../../pipeline/inputs.js";
import { ReceiverDecoder } from "../../protocols/decoder.js";
import type { Settings } from "../../settings/table.js";
import { EventLog } from "../event-log.js";
import { log } from "../log.js";
import { addSettings } from "../options.js";
import { Progress } from "../progress.js";

interface Flags {
  output?: string;
  force?: boolean;
}

const DEGREE = Math.PI / 180;

async function openCapture(path: string): Promise<Input> {
  const inputs = await openInputs(path);
  const captures = inputs.filter(({ kind }) => kind === "capture");
  if (captures.length > 1)
    throw new InputError(`${path} holds ${captures.length} captures; unpack it and convert each`);
  if (captures.length === 1) return captures[0];
  const [input] = inputs;
  const isRinex = input.kind === "observations" || input.kind === "navigation";
  throw new InputError(
    isRinex
      ? `${input.name} is RINEX already, which tecsonde replay reads as it is; convert takes UBX, SBF or RTCM 3`
      : wrongKindMessage(input, "a receiver's capture"),
  );
}

/** The outputs' path without its extension. */
function outputStem(name: string, output = "."): string {
  const isFolder = output.endsWith(sep) || (existsSync(output) && statSync(output).isDirectory());
  return isFolder ? join(output, name) : output.replace(/(?<=[^/])\.(obs|nav)$/i, "");
}

function refuseToOverwrite(paths: string[], inputPath: string, force = false): void {
  const input = inputPath === "-" ? undefined : statSync(inputPath, { throwIfNoEntry: false });
  for (const path of paths.filter((path) => existsSync(path))) {
    const { dev, ino } = statSync(path);
    if (dev === input?.dev && ino === input.ino)
      throw new UsageError(`${path} is the input; choose another name with --output`);
    if (!lstatSync(path).isFile())
      throw new UsageError(`${path} is not a plain file; choose another name with --output`);
    if (!force) throw new InputError(`${path} exists; replace it with --force, or choose another name with --output`);
  }
}

const counted = (count: number, one: string, many: string): string => `${count} ${count === 1 ? one : many}`;

async function convert(path: string, { output, force }: Flags, settings: Settings, program: string): Promise<void> {
  if (output === "-") throw new UsageError("convert writes two files, so --output takes a folder or a name, not -");
  const input = await openCapture(path);
  const name = stationNameOf(input);
  const stem = outputStem(name, output);
  const [observationPath, navigationPath] = [`${stem}.obs`, `${stem}.nav`];
  refuseToOverwrite([observationPath, navigationPath], path, force);

  const events = new EventLog();
  const onNotice = ({ kind, message }: Notice): void => events.add(kind, `${input.name}: ${message}`);
  const { position } = settings;
  const writer = new RinexWriter({
    observationPath,
    navigationPath,
    origin: { program, createdAt: new Date() },
    marker: settings.station,
    fallbackMarker: name,
    positionM:
      position && geodeticToEcef(position.latitudeDeg * DEGREE, position.longitudeDeg * DEGREE, position.heightM),
    onNotice,
  });
  const decoder = new ReceiverDecoder(writer, { near: settings.near });
  const progress = new Progress([input]);
  try {
    for await (const _ of decodeInput(input, decoder, onNotice)) progress.update(writer.records.lastTime);
    refuseToOverwrite([observationPath, navigationPath], path, force);
    writer.publish();
  } finally {
    progress.clear();
    events.close();
    writer.close();
  }

  const { ephemerides, records } = writer;
  const noEpochs = `${input.name}: ${decoder.explainNoEpochs()}`;
  if (records.epochs === 0 && ephemerides === 0) throw new InputError(noEpochs);
  if (records.epochs === 0) log.warn(noEpochs);
  else log.info(`wrote ${observationPath} (${counted(records.epochs, "epoch", "epochs")})`);
  if (ephemerides === 0) log.warn(`${input.name} holds no complete ephemeris, so there is no navigation file`);
  else log.info(`wrote ${navigationPath} (${counted(ephemerides, "ephemeris", "ephemerides")})`);
}

export function define(command: Command): void {
  command
    .description("Writes a capture as RINEX 3.04: its measurements to NAME.obs and its ephemerides to NAME.nav.")
    .argument("<FILE>", "UBX, SBF or RTCM 3, packed or not; - is standard input")
    .option("-o, --output <PATH>", "a folder, or the files' path without .obs and .nav (default: FILE's name, here)")
    .option("-f, --force", "replace files that exist")
    .addHelpText(
      "after",
      "\nExamples:\n  tecsonde convert capture.ubx\n  tecsonde convert base.rtcm3 --date 2024-01-10 --station roof -o rinex/roof",
    );
  const readSettings = addSettings(command, ["near", "station", "position"]);
  const program = `tecsonde ${command.parent?.version() ?? ""}`;
  command.action(async (path: string, flags: Flags) => convert(path, flags, await readSettings(), program));
}
