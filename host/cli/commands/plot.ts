import { statSync, writeFileSync } from "node:fs";
import type { Command } from "commander";
import { decodeInput, type Input, openInput } from "../../files/input.js";
import { wrongKindMessage } from "../../files/kind.js";
import type { Notice } from "../../model/decoder.js";
import { InputError, UsageError } from "../../model/errors.js";
import { DayFigure, type Selection } from "../../outputs/plot/day-figure.js";
import { type Figure, type LooseRecord, numberIn, unixSecondsIn } from "../../outputs/plot/figure.js";
import { MapFigure } from "../../outputs/plot/map-figure.js";
import { describeFileError } from "../../storage/errors.js";
import { log } from "../log.js";
import { RecordReader } from "../plotting/record-reader.js";

interface Options {
  output?: string;
  station?: string;
  title?: string;
  from?: string;
  until?: string;
  maxTec?: string;
  maxRoti?: string;
}

const MAX_TITLE_LENGTH = 200;
const REPLAY_FIRST = "make records of it first, as in `tecsonde replay FILE | tecsonde plot - > day.svg`";
const EXAMPLES = `
Examples:
  tecsonde replay day.ubx --interval 30 | tecsonde plot - > day.svg
  tecsonde plot records.jsonl.gz --from 2025-03-20T18:00 --output evening.svg`;

function timeOption(flag: string, given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  const time = unixSecondsIn(given.trim().toUpperCase());
  if (Number.isNaN(time)) throw new UsageError(`${flag} must be a UTC time such as 2025-03-20 or 2025-03-20T18:00.`);
  return time;
}

function limitOption(flag: string, given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  const limit = numberIn(given) ?? 0;
  if (limit < 0.01) throw new UsageError(`${flag} must be a number from 0.01 up, such as 50.`);
  return limit;
}

function selectionOf({ station, ...options }: Options): Selection {
  const from = timeOption("--from", options.from);
  const until = timeOption("--until", options.until);
  if (from !== undefined && until !== undefined && from >= until)
    throw new UsageError("--from must be before --until.");
  return { station, from, until };
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path);
    return `${dev}/${ino}`;
  } catch {
    return undefined;
  }
}

function checkUsage(files: string[], { output, title }: Options): void {
  if (files.includes("-") && process.stdin.isTTY) throw new UsageError("give a file of records, or pipe records in.");
  if (title !== undefined && title.length > MAX_TITLE_LENGTH) {
    throw new UsageError(`--title may have ${MAX_TITLE_LENGTH} characters at most.`);
  }
  if (output === undefined) {
    if (process.stdout.isTTY) throw new UsageError("the figure is SVG; give --output FILE.svg, or redirect it.");
  } else if (/\.(png|pdf|jpe?g|eps)$/i.test(output)) {
    throw new UsageError("plot writes SVG only; convert it afterwards, for example with rsvg-convert.");
  } else if (identityOf(output) && files.some((file) => identityOf(file) === identityOf(output))) {
    throw new UsageError(`--output would overwrite the records in ${output}.`);
  }
}

function notRecords(input: Input): InputError {
  const { name, kind } = input;
  if (kind === "empty") return new InputError(`${name} is empty: there are no records to draw`);
  if (kind === "observations") return new InputError(`${name} holds RINEX observations, not records; ${REPLAY_FIRST}`);
  if (kind === "ionex") {
    return new InputError(`${name} is IONEX; plot draws maps from the records of \`tecsonde network --records map\``);
  }
  if (kind === "records") return new InputError(`${name} holds no whole record, one to a line`);
  if (kind === "capture")
    return new InputError(`${name} holds no records. If it is a receiver's capture, ${REPLAY_FIRST}`);
  return new InputError(wrongKindMessage(input, "records"));
}

/** Returns what is wrong with a file that has no records. */
async function read(path: string, onRecord: (record: LooseRecord) => void): Promise<InputError | undefined> {
  const input = await openInput(path);
  const warn = ({ message }: Notice) => log.warn(`${input.name}: ${message}`);
  // Warnings wait for the first record: in a file of another kind every line would draw one.
  const reader: RecordReader = new RecordReader(onRecord, (notice) => reader.records > 0 && warn(notice));
  for await (const _ of decodeInput(input, reader, warn)) if (reader.isOtherFormat) break;
  if (reader.records > 0) return undefined;
  if (input.kind === "empty" || input.kind === "records") return notRecords(input);
  throw notRecords(input);
}

function save(svg: string, output: string | undefined): void {
  if (output === undefined || output === "-") process.stdout.write(svg);
  else {
    try {
      writeFileSync(output, svg);
    } catch (error) {
      throw new InputError(`cannot write ${output}: ${describeFileError(error)}`);
    }
  }
}

async function plot(files: string[], options: Options): Promise<void> {
  const selection = selectionOf(options);
  const limits = {
    maxTec: limitOption("--max-tec", options.maxTec),
    maxRoti: limitOption("--max-roti", options.maxRoti),
  };
  const [day, maps] = [new DayFigure(selection, limits), new MapFigure(selection)];
  checkUsage(files, options);
  const emptyFiles: InputError[] = [];
  for (const path of files) {
    const problem = await read(path, (record) => (record.type === "map" ? maps : day).add(record));
    if (problem) emptyFiles.push(problem);
  }
  if (emptyFiles.length === files.length) throw emptyFiles[0];
  const figure: Figure = maps.isEmpty ? day : maps;
  const svg = figure.svg(options.title);
  for (const warning of [...emptyFiles.map(({ message }) => message), ...figure.warnings()]) log.warn(warning);
  save(svg, options.output);
}

export function define(command: Command): void {
  command
    .description(
      "Draw records as one self-contained SVG figure: vertical TEC, ROTI and a sky plot, or a network's maps.",
    )
    .argument("[FILE...]", 'records as JSON lines or CSV, packed or not; "-" is standard input', ["-"])
    .option("-o, --output <FILE>", "write the figure here in place of standard output")
    .option("--station <NAME>", "the station to draw (default: the first in the records)")
    .option("--from <TIME>", "leave out what came before this UTC time")
    .option("--until <TIME>", "leave out this UTC time and what came after")
    .option("--max-tec <TECU>", "end a station's TEC axis and colours here (default: above the highest value)")
    .option("--max-roti <TECU/MIN>", "end the ROTI axis here")
    .option("--title <TEXT>", 'the heading; "" for none')
    .addHelpText("after", EXAMPLES)
    .action(plot);
}
