import type { Command } from "commander";
import type { Notice } from "../../model/decoder.js";
import { UsageError } from "../../model/errors.js";
import { LineWriter } from "../../outputs/lines/writer.js";
import { openOrbits, openReplayInputs, readBiasFiles, readOrbits, stationNameOf } from "../../pipeline/inputs.js";
import { Pipeline } from "../../pipeline/pipeline.js";
import type { Batch } from "../../records/batch.js";
import { ReplayExtras } from "../../replay/extras.js";
import { feedPipeline } from "../../replay/feed.js";
import { Pace } from "../../replay/pace.js";
import type { Settings } from "../../settings/table.js";
import { bulkOutput } from "../bulk-output.js";
import { keepNurserySmall } from "../engine.js";
import { EventLog } from "../event-log.js";
import { addSettings, MQTT_OPTIONS, PIPELINE_OPTIONS } from "../options.js";
import { Progress } from "../progress.js";

/** Less than one epoch of any receiver. */
const PACED_STEP_BYTES = 128;

function parseSpeed(text: string): number {
  if (!(Number(text) > 0)) throw new UsageError(`--speed must be a number above zero, such as 60, not "${text}"`);
  return Number(text);
}

async function replay(paths: string[], settings: Settings, speed: number | undefined, extras: ReplayExtras) {
  const events = new EventLog();
  const onNotice = ({ kind, message }: Notice): void => events.add(kind, message);
  const { measurements, orbits } = await openReplayInputs(paths, onNotice);
  orbits.unshift(...(await openOrbits(settings.nav)));
  const biases = await readBiasFiles(settings.bias, onNotice);

  const lines = new LineWriter(bulkOutput(), settings.format, settings.records);
  const write = (batch: Batch): void => {
    lines.write(batch);
    extras.mqtt?.write(batch);
  };
  const fallbackStation = stationNameOf(measurements[0]);
  const pipeline = new Pipeline({ ...settings, biases, fallbackStation, onEvent: events.add }, { write });
  await extras.open(settings, pipeline, events.add);
  const progress = new Progress(measurements);
  keepNurserySmall();
  await readOrbits(orbits, pipeline);

  const pace = speed === undefined ? undefined : new Pace(speed);
  const feeding = { near: settings.near, stepBytes: pace && PACED_STEP_BYTES };
  try {
    for await (const _ of feedPipeline(measurements, pipeline, feeding)) {
      await pace?.reach(pipeline.gpsTime);
      await lines.ready();
      await extras.mqtt?.ready();
      progress.update(pipeline.gpsTime);
    }
  } finally {
    progress.clear();
    pipeline.finish();
    events.close();
    await lines.finish();
  }
  await extras.complete();
}

export function define(command: Command): void {
  command
    .description("Turns logged captures or RINEX files into TEC records. The files are one stream, in the order given.")
    .argument(
      "<FILE...>",
      "UBX, SBF, RTCM 3 or RINEX observations, packed or not; orbit files too; - is standard input",
    )
    .option("--speed <N>", "play at N times real time (default: as fast as possible)", parseSpeed)
    .addHelpText(
      "after",
      "\nExamples:\n  tecsonde replay capture.ubx > tec.jsonl\n  tecsonde replay day.crx.gz --nav orbits.rnx.gz --interval 300 --format csv\n  tecsonde replay archive/*.raw.gz --station roof --mqtt mqtt://localhost > /dev/null",
    );
  const readSettings = addSettings(command, [
    ...PIPELINE_OPTIONS,
    ...MQTT_OPTIONS.filter((name) => name !== "spoolLimitBytes"),
  ]);
  command.action(async (paths: string[], { speed }: { speed?: number }) => {
    const extras = new ReplayExtras();
    await replay(paths, await readSettings(), speed, extras).finally(() => extras.close());
    // V8 would take its time to tidy up.
    process.stderr.write("", () => process.exit());
  });
}
