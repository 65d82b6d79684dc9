import { availableParallelism } from "node:os";
import type { Command } from "commander";
import { type BatchListener, type BatchRequest, type BatchResult, BatchRun } from "../../batch/batch.js";
import { dayText } from "../../batch/folder.js";
import { DEFAULT_THRESHOLDS } from "../../core/weather-core.js";
import { InputError, UsageError } from "../../model/errors.js";
import { readBiasFiles } from "../../pipeline/inputs.js";
import { optionsText } from "../../replay/provenance.js";
import type { Settings } from "../../settings/table.js";
import { log } from "../log.js";
import { addSettings, PIPELINE_OPTIONS } from "../options.js";
import { ProgressBar } from "../progress.js";

interface Flags {
  out: string;
  jobs?: number;
  shard?: BatchRequest["shard"];
}

const MOST_JOBS = 1024;

function parseJobs(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_JOBS) return Number(text);
  throw new UsageError(`--jobs must be a whole number from 1 to ${MOST_JOBS}, not "${text}"`);
}

function parseShard(text: string): BatchRequest["shard"] {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new UsageError(`--shard must be K/N with K from 1 to N, such as 2/8, not "${text}"`);
}

function requestOf(paths: string[], flags: Flags, settings: Settings): BatchRequest {
  const { format, records, bias, near, nav, station } = settings;
  if (format === "ismr")
    throw new UsageError("ISMR rows are a live monitor's, which replay writes. Use --records scint instead");
  if (paths.includes("-")) throw new UsageError("batch takes files and folders; replay --final reads standard input");
  const { maskDeg, intervalS, position } = settings;
  const thresholds = Object.fromEntries(Object.entries(settings).filter(([name]) => name in DEFAULT_THRESHOLDS));
  const pipeline = { maskDeg, intervalS, position, nominalTime: true, ...thresholds };
  const text = optionsText({ ...settings, nominalTime: true }, true);
  return {
    paths: [...paths, ...nav],
    options: { out: flags.out, format, records, bias, near, pipeline, text },
    jobs: flags.jobs ?? availableParallelism(),
    shard: flags.shard ?? { index: 1, count: 1 },
    fallbackStation: station,
  };
}

function listenerOf(bar: ProgressBar): BatchListener {
  const warn = (message: string): void => {
    bar.clear();
    log.warn(message);
  };
  return {
    onProgress: (done, total, unit) => bar.draw(done / total, `${done} of ${total} ${unit}`),
    onWarning: warn,
    onDay({ station, day, file, reason, seriousWarning, satellites, medianSigma }) {
      if (reason ?? seriousWarning) warn(`${station} ${dayText(day)}: ${reason ?? seriousWarning}`);
      if (!reason && !bar.shown) log.info(`wrote ${file} (${satellites} satellites, median sigma ${medianSigma} TECU)`);
    },
  };
}

function conclude({ written, present, empty, warned, failed, unusable, summaryPath }: BatchResult): void {
  const counts = { written, "of them with a warning": warned, "there already": present, "without TEC": empty };
  const days = Object.entries(counts).filter(([name, count]) => count > 0 || name === "written");
  const files = unusable > 0 ? `; files of no use: ${unusable}` : "";
  const streams = failed > 0 ? `; streams that failed: ${failed}` : "";
  const text = `station-days: ${days.map(([name, count]) => `${count} ${name}`).join(", ")}${files}${streams}. See ${summaryPath}`;
  if (failed > 0 || (empty > 0 && written + present === 0)) throw new InputError(text);
  log.info(text);
}

async function batch(request: BatchRequest): Promise<void> {
  // A wrong bias file is refused once, before any work.
  await readBiasFiles(request.options.bias, ({ message }) => log.warn(message));
  const bar = new ProgressBar(process.stderr.isTTY);
  const run = new BatchRun(request, listenerOf(bar));
  const result = await run.run().finally(() => {
    bar.clear();
    run.close();
  });
  conclude(result);
}

export function define(command: Command): void {
  command
    .description(
      "Writes the final solution of a whole archive: one file for each station and GPS day, and summary.csv. A second run does only what is missing.",
    )
    .argument("<PATH...>", "folders and files of measurements and orbits, in any order")
    .requiredOption("--out <DIR>", "the folder for the results")
    .option("--jobs <N>", "stations to work on at once (default: one for each core)", parseJobs)
    .option("--shard <K/N>", "do only part K of N of the stations, as one task of an array", parseShard)
    .addHelpText(
      "after",
      "\nExamples:\n  tecsonde batch archive/ --out tec/ --format parquet\n  parallel tecsonde batch archive/ --out tec/ --jobs 1 --shard {}/8 ::: $(seq 8)",
    );
  const readSettings = addSettings(
    command,
    PIPELINE_OPTIONS.filter((name) => name !== "state" && name !== "nominalTime"),
  );
  command.action(async (paths: string[], flags: Flags) => batch(requestOf(paths, flags, await readSettings())));
}
