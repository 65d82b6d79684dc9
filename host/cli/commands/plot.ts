import { statSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import type { Command } from "commander";
import { decodeInput, type Input, openInput } from "../../files/input.js";
import { wrongKindMessage } from "../../files/kind.js";
import type { Notice } from "../../model/decoder.js";
import { InputError, UsageError } from "../../model/errors.js";
import { DayFigure } from "../../outputs/plot/day-figure.js";
import type { LooseRecord } from "../../outputs/plot/figure.js";
import { MapFigure } from "../../outputs/plot/map-figure.js";
import { QUANTITY_KEYS } from "../../outputs/plot/quantities.js";
import { describeFileError } from "../../storage/errors.js";
import { FilePage } from "../../web/file-page.js";
import { log } from "../log.js";
import { joined, layoutOf, type Options, selectionOf } from "../plotting/options.js";
import { RecordReader } from "../plotting/record-reader.js";

const MAX_TITLE_LENGTH = 200;
const REPLAY_FIRST = "make records of it first, as in `tecsonde replay FILE | tecsonde plot - > day.svg`";
const EXAMPLES = `
Examples:
  tecsonde replay day.ubx --interval 30 | tecsonde plot - > day.svg
  tecsonde plot records.jsonl.gz --from 2025-03-20T18:00 --sat G05,G12 --sky roti --output evening.svg
  tecsonde plot records.jsonl.gz --output day.html`;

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
    throw new UsageError("of pictures, plot writes SVG only; convert it afterwards, for example with rsvg-convert.");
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
  if (/\.parquet$/i.test(name)) return new InputError(`${name} is Parquet; plot reads JSON lines and CSV`);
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
  // As in `plot tec/*.csv` after a batch.
  if (basename(input.name) === "summary.csv") return new InputError(`${input.name} is a summary, not records`);
  if (input.kind === "empty" || input.kind === "records") return notRecords(input);
  throw notRecords(input);
}

function save(content: string, output: string | undefined): void {
  if (output === undefined || output === "-") process.stdout.write(content);
  else {
    try {
      writeFileSync(output, content);
    } catch (error) {
      throw new InputError(`cannot write ${output}: ${describeFileError(error)}`);
    }
  }
}

/** Returns a warning for each file that has no records. */
async function readAll(files: string[], onRecord: (record: LooseRecord) => void): Promise<string[]> {
  const problems: InputError[] = [];
  for (const path of files) {
    const problem = await read(path, onRecord);
    if (problem) problems.push(problem);
  }
  if (problems.length === files.length) throw problems[0];
  return problems.map(({ message }) => message);
}

async function drawFigure(files: string[], options: Options): Promise<[content: string, ...warnings: string[]]> {
  const selection = selectionOf(options);
  const [day, maps] = [new DayFigure(selection, layoutOf(options)), new MapFigure(selection)];
  const warnings = await readAll(files, (record) => (record.type === "map" ? maps : day).add(record));
  const figure = maps.isEmpty ? day : maps;
  return [figure.svg(options.title), ...warnings, ...figure.warnings()];
}

async function drawPage(files: string[], options: Options): Promise<[content: string, ...warnings: string[]]> {
  if (Object.values(layoutOf(options)).some((value) => value !== undefined))
    throw new UsageError("--panels, --sky, --max-tec and --max-roti are for SVG figures; a page has its own controls.");
  const page = new FilePage(selectionOf(options));
  const warnings = await readAll(files, (record) => {
    if (record.type === "map") throw new UsageError("a page shows one station; draw maps as an SVG figure.");
    page.add(record);
  });
  return [page.html(options.title), ...warnings, ...page.warnings()];
}

async function plot(files: string[], options: Options): Promise<void> {
  checkUsage(files, options);
  const draw = /\.html?$/i.test(options.output ?? "") ? drawPage : drawFigure;
  const [content, ...warnings] = await draw(files, options);
  for (const warning of warnings) log.warn(warning);
  save(content, options.output);
}

export function define(command: Command): void {
  command
    .description(
      "Draw records as one self-contained SVG figure or web page: TEC, ROTI, scintillation, alerts and the sky, or a network's maps.",
    )
    .argument("[FILE...]", 'records as JSON lines or CSV, packed or not; "-" is standard input', ["-"])
    .option("-o, --output <FILE>", "write here in place of standard output; FILE.html is a page with zoom")
    .option("--station <NAMES>", 'the stations to overlay, or "all" (default: the first in the records)', joined)
    .option("--sat <NAMES>", "only these satellites and systems, such as G05,G12,E", joined)
    .option("--from <TIME>", "leave out what came before this UTC time")
    .option("--until <TIME>", "leave out this UTC time and what came after")
    .option("--panels <FIELDS>", `among ${QUANTITY_KEYS.join(", ")} (default: what the records have)`)
    .option("--sky <FIELD>", 'what colours the sky, such as roti, or "none" (default: that of the first panel)')
    .option("--max-tec <TECU>", "end a station's TEC axis and colours here (default: above the highest value)")
    .option("--max-roti <TECU/MIN>", "end the ROTI axis here")
    .option("--title <TEXT>", 'the heading; "" for none')
    .addHelpText("after", EXAMPLES)
    .action(plot);
}
