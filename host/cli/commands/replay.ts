import type { Command } from "commander";
import { UsageError } from "../../model/errors.js";
import { recordsFor } from "../../outputs/lines/formats.js";
import { openWriter } from "../../outputs/writers.js";
import type { Batch } from "../../records/batch.js";
import type { AlertRecord } from "../../records/records.js";
import { ReplayExtras } from "../../replay/extras.js";
import { Pace } from "../../replay/pace.js";
import { optionsText, provenanceOf } from "../../replay/provenance.js";
import { Replay } from "../../replay/replay.js";
import type { Settings } from "../../settings/table.js";
import { bulkOutput } from "../bulk-output.js";
import { keepNurserySmall } from "../engine.js";
import { EventLog } from "../event-log.js";
import { log } from "../log.js";
import { addSettings, MQTT_OPTIONS, PIPELINE_OPTIONS } from "../options.js";
import { Progress } from "../progress.js";

/** Less than one epoch of any receiver. */
const PACED_STEP_BYTES = 128;

function parseSpeed(text: string): number {
  if (!(Number(text) > 0)) throw new UsageError(`--speed must be a number above zero, such as 60, not "${text}"`);
  return Number(text);
}

interface Flags {
  speed?: number;
  final?: boolean;
  writeBias?: string;
}

async function replay(paths: string[], settings: Settings, flags: Flags, extras: ReplayExtras): Promise<void> {
  if (settings.format === "parquet" && process.stdout.isTTY)
    throw new UsageError("Parquet is binary: send it to a file, as in --format parquet > tec.parquet");
  if (settings.format === "ismr" && flags.final)
    throw new UsageError("ISMR rows are a live monitor's, and do not go with --final. Use --records scint instead");
  const events = new EventLog();
  const pace = flags.speed === undefined ? undefined : new Pace(flags.speed);
  const write = (batch: Batch): void => {
    writer.write(batch);
    extras.mqtt?.write(batch);
  };
  const onAlert = ({ time, message }: AlertRecord): void => log.warn(`${time} ${message}`);
  const records = recordsFor(settings.format, settings.records);
  const run = await Replay.open(paths, { ...settings, ...flags, records, onEvent: events.add, onAlert }, { write });
  const provenance = provenanceOf(run.pipeline, run.measurements[0].name, optionsText(settings, Boolean(flags.final)));
  const writer = await openWriter(bulkOutput(), settings.format, settings.records, provenance);
  await extras.open(settings, run.pipeline, events.add);
  const progress = new Progress(run.measurements);
  keepNurserySmall();
  try {
    for await (const { gpsTime, writing } of run.steps({ near: settings.near, stepBytes: pace && PACED_STEP_BYTES })) {
      if (writing) await pace?.reach(gpsTime);
      await writer.ready();
      await extras.mqtt?.ready();
      progress.update(gpsTime);
    }
  } catch (error) {
    // The records so far are not lost, and the first fault is the one to tell.
    await writer.finish().catch(() => {});
    throw error;
  } finally {
    progress.clear();
    events.close();
  }
  await writer.finish();
  await extras.complete();
}

export function define(command: Command): void {
  command
    .description("Turns logged captures or RINEX files into TEC records. The files are one stream, in the order given.")
    .argument(
      "<FILE...>",
      "UBX, SBF, RTCM 3 or RINEX observations, packed or not; orbit and bias files too; - is standard input",
    )
    .option("--final", "the solution after the fact: every record rests on the whole input")
    .option("--write-bias <FILE>", "save the learned biases as Bias-SINEX, which --bias reads")
    .option("--speed <N>", "play at N times real time (default: as fast as possible)", parseSpeed)
    .addHelpText(
      "after",
      "\nExamples:\n  tecsonde replay capture.ubx > tec.jsonl\n  tecsonde replay day.crx.gz --nav orbits.rnx.gz --final --format csv\n  tecsonde replay archive/*.raw.gz --station roof --mqtt mqtt://localhost > /dev/null",
    );
  const readSettings = addSettings(command, [
    ...PIPELINE_OPTIONS,
    ...MQTT_OPTIONS.filter((name) => name !== "spoolLimitBytes"),
  ]);
  command.action(async (paths: string[], { speed, final, writeBias }: Flags) => {
    const extras = new ReplayExtras();
    await replay(paths, await readSettings(), { speed, final, writeBias }, extras).finally(() => extras.close());
    // V8 would take its time to tidy up.
    process.stderr.write("", () => process.exit());
  });
}
