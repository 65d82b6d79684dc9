// A scenario in; a receiver's byte stream, and the truth about it, out.
import { Broadcast } from "./messages/broadcast.js";
import { DEFAULT_SCENARIO, type Scenario } from "./scenario.js";
import { gpsMsOf } from "./time.js";
import type { Channel } from "./tracking/channel.js";
import { type Epoch, Receiver } from "./tracking/receiver.js";
import { Site } from "./tracking/site.js";
import { Truth } from "./truth.js";
import { CHUNK_BYTES, type Encoder, Output } from "./wire/output.js";
import { SbfEncoder } from "./wire/sbf.js";
import { UbxEncoder } from "./wire/ubx.js";

const INTRODUCTION_INTERVAL_S = 60;

export interface Chunk {
  /** From the first epoch of the stream to the last one in this chunk. */
  elapsedS: number;
  bytes: Uint8Array;
  /** JSON lines; empty unless the scenario has a `truthIntervalS`. */
  truth: string;
}

/** Puts each epoch's frames in the order in which a receiver sends them. */
class Transmitter {
  private readonly broadcasts = new WeakMap<Channel, Broadcast>();
  private nextIntroductionS = 0;

  constructor(
    private readonly encoder: Encoder,
    private readonly scenario: Scenario,
  ) {}

  send(epoch: Epoch): void {
    if (epoch.elapsedS >= this.nextIntroductionS) {
      this.encoder.introduce(epoch);
      this.nextIntroductionS = epoch.elapsedS + INTRODUCTION_INTERVAL_S;
    }
    if (this.scenario.navigation !== "none") for (const channel of epoch.channels) this.sendNavigation(channel, epoch);
    this.encoder.fix(epoch);
    this.encoder.measurements(epoch);
  }

  private sendNavigation(channel: Channel, { timeMs }: Epoch): void {
    const time = (timeMs - this.scenario.tagOffsetMs) / 1000;
    if (channel.acquired) this.broadcasts.set(channel, new Broadcast(channel.satellite, this.scenario, time));
    else this.broadcasts.get(channel)?.deliver(time, (frame) => this.encoder.navigation(frame));
  }
}

/** Yields whole epochs: one at a time with `eachEpoch`, and otherwise as many as fill 64 KiB. */
export function* simulate(settings: Partial<Scenario> = {}, { eachEpoch = false } = {}): Generator<Chunk> {
  const scenario = { ...DEFAULT_SCENARIO, ...settings };
  const { intervalMs, durationS, outages } = scenario;
  const site = new Site(scenario);
  const receiver = new Receiver(site);
  const output = new Output();
  const encoder = scenario.receiver === "ublox" ? new UbxEncoder(output, site) : new SbfEncoder(output, site);
  const transmitter = new Transmitter(encoder, scenario);
  const truth = scenario.truthIntervalS === undefined ? undefined : new Truth(site);
  const firstMs = Math.ceil(gpsMsOf(scenario.start) / intervalMs) * intervalMs;
  const epochs = Math.ceil(Math.round(durationS * 1000) / intervalMs);
  for (let index = 0; index < epochs; index++) {
    const elapsedS = (index * intervalMs) / 1000;
    if (outages.some(({ afterS, lengthS }) => elapsedS >= afterS && elapsedS < afterS + lengthS)) receiver.loseLock();
    else {
      const epoch = receiver.observe(firstMs + index * intervalMs, elapsedS);
      transmitter.send(epoch);
      truth?.note(epoch);
    }
    const due = eachEpoch || output.length >= CHUNK_BYTES || index === epochs - 1;
    if (due && output.length > 0) yield { elapsedS, bytes: output.take(), truth: truth?.take() ?? "" };
  }
}
