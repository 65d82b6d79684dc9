// Hands a stream its orbits as it reaches their days, so that memory does not grow with its length.
import type { DecoderSink } from "../model/decoder.js";
import { messageOf } from "../model/errors.js";
import { DAY_S } from "../model/time.js";
import { readOrbits, withNotices } from "../pipeline/inputs.js";
import type { Pipeline } from "../pipeline/pipeline.js";
import { reopen } from "./inputs.js";
import type { Stream } from "./job.js";
import type { Orbits } from "./survey.js";

type Delivery = (sink: DecoderSink) => void;

const MOST_CACHED_DELIVERIES = 50_000;
/** The next station most likely needs the same files. */
const cache = new Map<string, Delivery[]>();

async function deliveriesOf(file: Orbits, pipeline: Pipeline): Promise<Delivery[]> {
  const cached = cache.get(file.name);
  if (cached) return cached;
  const deliveries: Delivery[] = [];
  const recorder: DecoderSink = {
    ...withNotices(pipeline, (notice) => deliveries.push((sink) => sink.onNotice(notice))),
    onEphemeris: (ephemeris) => deliveries.push((sink) => sink.onEphemeris(ephemeris)),
    onOrbitSample: (sample) => deliveries.push((sink) => sink.onOrbitSample(sample)),
    onKlobuchar: (coefficients, time) => deliveries.push((sink) => sink.onKlobuchar(coefficients, time)),
    onLeapSeconds: (count) => deliveries.push((sink) => sink.onLeapSeconds(count)),
  };
  try {
    await readOrbits([await reopen(file)], recorder);
  } catch (error) {
    recorder.onNotice({ kind: "damage", message: messageOf(error) });
  }
  cache.set(file.name, deliveries);
  let count = [...cache.values()].reduce((sum, { length }) => sum + length, 0);
  for (const [name, { length }] of cache) if (count > MOST_CACHED_DELIVERIES && cache.delete(name)) count -= length;
  return deliveries;
}

export class OrbitSupply {
  private next = 0;
  private readonly delivered = new Set<string>();

  constructor(
    private readonly days: Stream["orbits"],
    private readonly pipeline: Pipeline,
  ) {}

  /** Supplies the orbits up to the end of the day after this time's. */
  async reach(time: number): Promise<void> {
    const { days, pipeline } = this;
    for (; this.next < days.length && days[this.next][0] <= time / DAY_S + 1; this.next++) {
      if (days[this.next][0] < time / DAY_S - 2) continue;
      if (pipeline.epochs > 0) pipeline.orbits.forgetBefore(pipeline.gpsTime);
      for (const file of days[this.next][1]) {
        if (this.delivered.has(file.name)) continue;
        this.delivered.add(file.name);
        for (const deliver of await deliveriesOf(file, pipeline)) deliver(pipeline);
      }
    }
  }
}
