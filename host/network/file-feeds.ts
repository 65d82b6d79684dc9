// Reads the stations that are files, each only as far ahead as the merger asks.
import type { Input } from "../files/input.js";
import { InputError } from "../model/errors.js";
import { openOrbits, openReplayInputs, readOrbits } from "../pipeline/inputs.js";
import { feedPipeline } from "../replay/feed.js";
import type { Hub } from "./hub.js";

/** The epochs of a step wait in memory for the other stations. */
const STEP_BYTES = 65536;

interface Feed {
  readonly station: number;
  readonly steps: AsyncGenerator<void>;
}

export class FileFeeds {
  /** For a progress bar. */
  readonly inputs: Input[] = [];
  private readonly feeds: Feed[] = [];

  private constructor(private readonly hub: Hub) {}

  /** Refuses a missing or wrong file before any measurement is read, and reads all orbit files. */
  static async open(hub: Hub, nav: readonly string[], near?: number): Promise<FileFeeds> {
    const files = new FileFeeds(hub);
    const orbits = await openOrbits(nav);
    for (const [station, { source, place }] of hub.options.stations.entries()) {
      if (source.kind !== "file") continue;
      const tracker = hub.trackers[station];
      const opened = await openReplayInputs([source.address], (notice) => tracker.onNotice(notice)).catch((error) => {
        throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
      });
      orbits.push(...opened.orbits);
      files.inputs.push(...opened.measurements);
      files.feeds.push({ station, steps: feedPipeline(opened.measurements, tracker, { near, stepBytes: STEP_BYTES }) });
    }
    const base = hub.trackers[hub.options.base];
    await readOrbits(orbits, base);
    base.releaseOrbits();
    return files;
  }

  /** Reads on in a file that the merger waits for. False when it waits for none. */
  async step(): Promise<boolean> {
    const feed = this.feeds.find(({ station }) => this.hub.merger.wants(station));
    if (!feed) return false;
    if (await this.isExhausted(feed)) this.hub.merger.end(feed.station);
    this.hub.advance();
    return true;
  }

  async close(): Promise<void> {
    await Promise.all(this.inputs.map((input) => input.close()));
  }

  /** One station's unusable file does not end the others' work. */
  private async isExhausted({ station, steps }: Feed): Promise<boolean> {
    const tracker = this.hub.trackers[station];
    try {
      if (!(await steps.next()).done) return false;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.hub.event(station, "damage", error.message);
    }
    if (tracker.epochs === 0) tracker.releaseOrbits();
    return true;
  }
}
