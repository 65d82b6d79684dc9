// A receiver's view of the sky, epoch by epoch.
import { DEGREE, dot, minus, unit } from "../geometry.js";
import type { BiasJump } from "../scenario.js";
import { floorTo } from "../time.js";
import { SATELLITE_DESIGNS } from "../world/constellations.js";
import { positionOf } from "../world/orbit.js";
import { Satellite } from "../world/satellite.js";
import { Channel, type Instant } from "./channel.js";
import { ReceiverClock } from "./clock.js";
import { cubicWeights, KNOT_S } from "./path.js";
import type { Conditions, Site } from "./site.js";

const MASK_SINE = Math.sin(7 * DEGREE);
/** No satellite climbs from here to the mask between two knots. */
const STANDBY_SINE = Math.sin(6.5 * DEGREE);

export interface Epoch extends Instant {
  /** Those that are tracked. They and their measurements are reused by the next epoch. */
  channels: Channel[];
}

export class Receiver {
  private readonly satellites: Satellite[];
  private readonly clock: ReceiverClock;
  private channels = new Map<Satellite, Channel>();
  private window: Conditions[] = [];
  private readonly jumpsTaken = new WeakMap<Channel, BiasJump[]>();

  constructor(private readonly site: Site) {
    const { scenario } = site;
    const designs = SATELLITE_DESIGNS.filter(({ system }) => scenario.systems.includes(system));
    this.satellites = designs.map((design) => new Satellite(design, scenario));
    this.clock = new ReceiverClock(scenario, site.random("clock"));
  }

  /** `dueMs` is the epoch's nominal GPS time, and must grow from call to call. */
  observe(dueMs: number, elapsedS: number): Epoch {
    const knotTime = floorTo(dueMs / 1000, KNOT_S);
    if (this.window[1]?.time !== knotTime) this.moveTo(knotTime);
    const timeMs = dueMs + this.site.scenario.tagOffsetMs;
    const clock = this.clock.read(dueMs / 1000, elapsedS);
    const sinceKnotS = (timeMs - knotTime * 1000) / 1000 - clock.biasS;
    const { position, velocity } = this.site.motionAt(knotTime + sinceKnotS);
    const weights = cubicWeights(sinceKnotS / KNOT_S);
    const epoch: Epoch = { timeMs, elapsedS, clock, position, velocity, weights, channels: [] };
    for (const channel of this.channels.values()) {
      if (channel.aim(epoch) < MASK_SINE) {
        channel.locked = false;
        continue;
      }
      this.applyBiasJumps(channel, elapsedS);
      channel.track(epoch);
      epoch.channels.push(channel);
    }
    return epoch;
  }

  loseLock(): void {
    for (const channel of this.channels.values()) channel.locked = false;
  }

  private moveTo(knotTime: number): void {
    this.window = [-1, 0, 1, 2].map((step) => {
      const time = knotTime + step * KNOT_S;
      return this.window.find((conditions) => conditions.time === time) ?? this.site.conditionsAt(time);
    });
    const { centre, horizon } = this.site;
    const channels = new Map<Satellite, Channel>();
    for (const satellite of this.satellites) {
      const ray = unit(minus(positionOf(satellite.orbit.elementsAt(knotTime), 0), centre));
      if (dot(ray, horizon.up) < STANDBY_SINE) continue;
      const channel = this.channels.get(satellite) ?? new Channel(satellite, this.site, knotTime);
      channel.path.moveTo(this.window);
      channels.set(satellite, channel);
    }
    this.channels = channels;
  }

  private applyBiasJumps(channel: Channel, elapsedS: number): void {
    for (const jump of this.site.scenario.biasJumps) {
      const concerned = jump.target === "receiver" || jump.target === channel.satellite.design.name;
      const taken = this.jumpsTaken.get(channel) ?? [];
      if (!concerned || elapsedS < jump.afterS || taken.includes(jump)) continue;
      channel.measurements[0].codeDelayM += jump.metres;
      this.jumpsTaken.set(channel, [...taken, jump]);
    }
  }
}
