// A network with live stations, until it is stopped.
import type { Writable } from "node:stream";
import { utcText } from "../model/time.js";
import { LineOutput } from "../station/live/line-output.js";
import { Systemd } from "../station/live/systemd.js";
import type { FileFeeds } from "./file-feeds.js";
import { LiveFeeds } from "./live-feeds.js";
import { Session, type SessionOptions } from "./session.js";

export interface LiveRun extends SessionOptions {
  /** Where the lines go, and what to do when their reader has gone. */
  readonly lines: { output: Writable; onClosed(): void };
}

const TICK_MS = 1000;
/** Health goes to the broker when it changes, and otherwise this often. */
const REFRESH_MS = 60_000;

/** Keeps the hub's retained status up to date. */
class Health {
  private verdict = "";
  private sentMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly session: Session,
    private readonly feeds: LiveFeeds,
  ) {}

  /** Returns how the hub is, in a few words. */
  refresh(): string {
    const { hub, mqtt } = this.session;
    const { silent } = this.feeds;
    const stations = hub.options.stations.length;
    const healthy = hub.producing && !silent.includes(hub.baseName) && stations - silent.length >= 2;
    const verdict = `${stations - silent.length} of ${stations} stations${healthy ? "" : ", no results"}`;
    if (`${verdict} ${silent}` !== this.verdict || performance.now() - this.sentMs > REFRESH_MS) {
      this.verdict = `${verdict} ${silent}`;
      this.sentMs = performance.now();
      const time = Number.isNaN(hub.gpsTime) ? undefined : utcText(hub.gpsTime);
      mqtt?.setHealth({ healthy, base: hub.baseName, time, stations, silent });
    }
    return verdict;
  }
}

/** Files beside live stations are read on whenever the merger has used up their epochs. */
function fileReader(files: FileFeeds, after: () => void): () => void {
  let reading = false;
  return async () => {
    if (reading) return;
    reading = true;
    while (await files.step()) after();
    reading = false;
  };
}

/** Resolves once the sources are being read. Throws only for what no waiting would mend. */
export async function startLive(run: LiveRun): Promise<{ stop(): Promise<void> }> {
  const { settings } = run;
  const format = { format: settings.format, records: settings.networkRecords };
  const lines = new LineOutput(run.lines.output, format, (...event) => session.report(...event), run.lines.onClosed);
  const session: Session = new Session(run, lines);
  const feeds = await LiveFeeds.open(session.hub, settings);
  const files = await session.open();
  const health = new Health(session, feeds);
  const systemd = new Systemd((message) => session.report("advice", message));
  const ticker = setInterval(() => {
    feeds.inspect();
    session.ionex?.save();
    session.memory?.saveIfDue();
    systemd.feedWatchdog(health.refresh());
  }, TICK_MS);
  feeds.start(fileReader(files, () => feeds.advance()));
  systemd.ready();
  return {
    async stop() {
      clearInterval(ticker);
      const closing = [feeds.close(), files.close()];
      session.hub.finish();
      await Promise.all([session.close(), lines.flush(), ...closing]);
    },
  };
}
