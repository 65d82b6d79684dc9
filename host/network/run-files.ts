// A network whose stations are all files, as fast as its outputs take the records.
import type { Writable } from "node:stream";
import type { Input } from "../files/input.js";
import { InputError } from "../model/errors.js";
import { LineWriter } from "../outputs/lines/writer.js";
import type { FileFeeds } from "./file-feeds.js";
import { Session, type SessionOptions } from "./session.js";

export interface FileRun extends SessionOptions {
  readonly output: Writable;
  /** Ends the run early, with all that was read so far written and saved. */
  readonly signal: AbortSignal;
  onProgress(inputs: readonly Input[], gpsTime: number): void;
}

/** Throws if no station gave a result, and otherwise names those that gave none. */
function checkStations({ hub }: Session): void {
  const idle = hub.explainIdle();
  if (hub.productive) {
    for (const { station, cause } of idle) hub.event(station, "advice", `no result: ${cause}`);
    return;
  }
  const [{ station, cause }] = idle;
  const isCommon = idle.length > 1 && idle.every((other) => other.cause === cause);
  throw new InputError(
    `the network gave no result${isCommon ? "" : `; ${hub.options.stations[station].name}`}: ${cause}`,
  );
}

function checkOutputs({ hub, ionex }: Session): void {
  const { records, stations } = hub.options;
  const noMap = "no map came of the data: it must go on for some minutes, and reach a multiple of --map-interval";
  if (ionex?.count === 0) throw new InputError(`${noMap}. No IONEX file was written`);
  if (ionex?.trouble.problem) throw new InputError("the IONEX file is not complete");
  if (hub.written > 0 || records.includes("event")) return;
  const rovers = stations.filter(({ positionM }) => !positionM).length;
  const causes = [
    records.includes("map") && noMap,
    !records.includes("dd") && rovers === 0 && "corrections and positions are a rover's, and the list has none",
    records.includes("dd") && rovers === stations.length - 1 && "dd records need two stations with coordinates",
  ];
  throw new InputError(`no record was written: ${causes.find(Boolean) || "check --interval, --mask and --records"}`);
}

async function pump(
  session: Session,
  files: FileFeeds,
  lines: LineWriter,
  { signal, onProgress }: FileRun,
): Promise<void> {
  signal.addEventListener("abort", () => void files.close());
  while (!signal.aborted && (await files.step())) {
    await lines.ready();
    await session.mqtt?.ready();
    onProgress(files.inputs, session.hub.gpsTime);
  }
  session.hub.finish();
  if (signal.aborted) return;
  checkStations(session);
  await session.mqtt?.drain();
}

export async function runFiles(run: FileRun): Promise<void> {
  const lines = new LineWriter(run.output, run.settings.format, run.settings.networkRecords);
  const session = new Session(run, lines);
  try {
    await pump(session, await session.open(), lines, run);
  } finally {
    await session.close();
    await lines.ready();
  }
  if (!run.signal.aborted) checkOutputs(session);
}
