// Listens to the stations that are live, ends the merger's waits on time, and says who has fallen silent.
import { UsageError } from "../model/errors.js";
import type { LiveSource } from "../model/source.js";
import { ReceiverDecoder } from "../protocols/decoder.js";
import type { Settings } from "../settings/table.js";
import { spanText } from "../text/quantities.js";
import type { Hub } from "./hub.js";
import type { ListedStation } from "./list/stations.js";

interface Feed {
  readonly station: number;
  readonly source: LiveSource;
  readonly decoder: ReceiverDecoder;
  silent: boolean;
}

/** A station is silent after this, or after three of its intervals if that is longer. */
const SILENCE_S = 10;
/** The longest usual interval, which is assumed until a station has shown its own. */
const SLOWEST_STEP_S = 30;
/** A receiver needs this long to hand over its first orbits. */
const FIRST_RESULT_MS = 120_000;

/** The password for the hub's own broker goes to no other host. */
function brokerSettings(address: string, settings: Settings): Partial<Settings> {
  const hostOf = (url: string): string | undefined => (URL.canParse(url) ? new URL(url).hostname : undefined);
  const { mqttUrl, mqttPrefix, mqttCa, mqttCert, mqttKey, mqttUsername, mqttPassword } = settings;
  const login = mqttUrl === undefined || hostOf(mqttUrl) === hostOf(address) ? { mqttUsername, mqttPassword } : {};
  const certificates = /^(?:mqtt|ws)s:/i.test(address) ? { mqttCa, mqttCert, mqttKey } : {};
  return { mqttPrefix, ...login, ...certificates };
}

async function openLink({ source: { kind, address }, place }: ListedStation, settings: Settings): Promise<LiveSource> {
  try {
    if (kind === "mqtt")
      return new (await import("../sources/mqtt.js")).MqttSource(address, brokerSettings(address, settings));
    const { openSource } = await import("../station/link/open-source.js");
    // Others' stations often send one epoch in 30 s.
    const silenceMs = address.includes("://") ? 3000 * SLOWEST_STEP_S : undefined;
    return openSource({ ...settings, source: address, silenceMs });
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${place}: ${error.message}`) : error;
  }
}

export class LiveFeeds {
  private readonly startedMs = performance.now();
  private deadline?: NodeJS.Timeout;
  private explained = false;
  private closed = false;
  private afterEpochs = (): void => {};

  private constructor(
    private readonly hub: Hub,
    private readonly feeds: readonly Feed[],
  ) {}

  /** Connects to nothing yet. */
  static async open(hub: Hub, settings: Settings): Promise<LiveFeeds> {
    const feeds: Feed[] = [];
    for (const [station, listed] of hub.options.stations.entries()) {
      if (listed.source.kind === "file") continue;
      const decoder = new ReceiverDecoder(hub.trackers[station], { near: settings.near });
      feeds.push({ station, decoder, source: await openLink(listed, settings), silent: false });
    }
    return new LiveFeeds(hub, feeds);
  }

  /** The names of the live stations that send no epochs at present. */
  get silent(): string[] {
    const { stations } = this.hub.options;
    const isSilent = ({ station, silent }: Feed): boolean => silent || this.hub.trackers[station].epochs === 0;
    return this.feeds.filter(isSilent).map(({ station }) => stations[station].name);
  }

  /** `afterEpochs` is called whenever the merger may have given out epochs. */
  start(afterEpochs: () => void): void {
    const { hub } = this;
    this.afterEpochs = afterEpochs;
    for (const { station, source, decoder } of this.feeds) {
      const tell = (kind: string, message: string): void => hub.event(station, kind, message);
      source.start({
        onBytes: (chunk) => {
          if (this.closed) return;
          decoder.push(chunk);
          this.advance();
        },
        onFound: (description) => tell("receiver found", `connected to ${description}`),
        onLost: (cause) => tell("receiver lost", cause),
        onWarning: (message) => tell("advice", message),
      });
    }
    afterEpochs();
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.deadline);
    for (const { decoder } of this.feeds) decoder.end();
    await Promise.all(this.feeds.map(({ source }) => source.close()));
  }

  /** Solves what is ready, and sets a timer for what waits. */
  advance(): void {
    if (this.closed) return;
    this.hub.advance();
    this.afterEpochs();
    clearTimeout(this.deadline);
    const waitMs = this.hub.merger.deadlineMs - performance.now();
    // After a busy spell, bytes that came in time are read before the wait is judged.
    if (waitMs < Number.POSITIVE_INFINITY)
      this.deadline = setTimeout(() => setImmediate(() => this.advance()), waitMs + 1);
  }

  /** Call it every second. */
  inspect(): void {
    for (const feed of this.feeds) this.inspectFeed(feed);
    if (!this.explained && performance.now() - this.startedMs > FIRST_RESULT_MS) {
      this.explained = true;
      for (const { station, cause } of this.hub.explainIdle()) {
        if (this.hub.trackers[station].epochs > 0) this.hub.event(station, "advice", `no result yet: ${cause}`);
      }
    }
  }

  private inspectFeed(feed: Feed): void {
    const { hub } = this;
    const { station, decoder } = feed;
    const { receivedMs, stepS } = hub.merger.queues[station];
    const quietS = (performance.now() - Math.max(receivedMs, this.startedMs)) / 1000;
    const silent = quietS > Math.max(SILENCE_S, stepS > 0 ? 3 * stepS : 1.5 * SLOWEST_STEP_S);
    if (silent) hub.trackers[station].releaseOrbits();
    if (silent === feed.silent) return;
    feed.silent = silent;
    if (!silent) {
      hub.event(station, "station back", "its epochs are coming again");
      return;
    }
    const cause = decoder.statistics.bytes > 0 ? decoder.explainNoEpochs() : undefined;
    const effect = station === hub.options.base ? "it is the base, so there are no differences" : "the others go on";
    hub.event(station, "station silent", `no epoch for ${spanText(quietS)}; ${effect}${cause ? `. ${cause}` : ""}`);
  }
}
