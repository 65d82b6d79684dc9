// What really happened, as JSON lines. docs/simulator.md describes the records.
import { DEGREE, dot, unit, type Vector } from "./geometry.js";
import { dateOf } from "./time.js";
import type { Channel, Measurement } from "./tracking/channel.js";
import { FOLIAGE, PIERCE_HEIGHT_M, SLANT_TEC, VERTICAL_TEC } from "./tracking/path.js";
import type { Epoch } from "./tracking/receiver.js";
import type { Site } from "./tracking/site.js";
import { piercePoint } from "./world/ionosphere.js";

const round = (value: number): number => Math.round(value * 1e4) / 1e4;
const degrees = (radians: number): number => round(radians / DEGREE);
const coordinates = ([x, y, z]: Vector) => ({ x: round(x), y: round(y), z: round(z) });

function bySignal({ measurements }: Channel, value: (measurement: Measurement, index: number) => number) {
  return Object.fromEntries(measurements.map((each, index) => [each.signal.name, value(each, index)]));
}

export class Truth {
  private text = "";
  private time = "";
  private clockSteps = 0;
  private readonly toldCodeDelays = new Map<string, number>();
  private readonly integers = new Map<string, Record<string, number>>();

  constructor(private readonly site: Site) {}

  note(epoch: Epoch): void {
    const { tagOffsetMs, truthIntervalS } = this.site.scenario;
    const first = this.time === "";
    this.time = dateOf(epoch.timeMs).toISOString();
    if (first) this.noteStation();
    if (epoch.clock.steps !== this.clockSteps)
      this.write("clockStep", { milliseconds: this.clockSteps - epoch.clock.steps });
    this.clockSteps = epoch.clock.steps;
    for (const channel of epoch.channels) this.noteEvents(channel);
    if (truthIntervalS && (epoch.timeMs - tagOffsetMs) % Math.round(truthIntervalS * 1000) !== 0) return;
    for (const channel of epoch.channels) this.noteTec(channel, epoch);
    this.noteSite(epoch);
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return text;
  }

  private noteStation(): void {
    const { receiver, seed, position } = this.site.scenario;
    const place = { lat: position.latitudeDeg, lon: position.longitudeDeg, height: position.heightM };
    this.write("station", { receiver, seed, ...place, ...coordinates(this.site.centre) });
  }

  private noteEvents(channel: Channel): void {
    const { satellite, measurements, slip, acquired } = channel;
    const sat = satellite.design.name;
    if (this.toldCodeDelays.get(sat) !== measurements[0].codeDelayM) {
      this.toldCodeDelays.set(sat, measurements[0].codeDelayM);
      this.write("bias", {
        sat,
        frequency: bySignal(channel, ({ signal }) => signal.frequencyHz),
        code: bySignal(channel, ({ codeDelayM }) => round(codeDelayM)),
        satelliteCode: bySignal(channel, (_, index) => round(satellite.codeDelaysM[index])),
        phase: bySignal(channel, ({ phaseDelayCycles }) => round(phaseDelayCycles)),
      });
    }
    if (!acquired && !slip) return;
    const integers = bySignal(channel, ({ integer }) => integer);
    this.integers.set(sat, integers);
    if (!slip) this.write("lock", { sat, integers });
    else
      this.write("slip", {
        sat,
        cycles: bySignal(channel, (_, index) => slip.cycles[index]),
        flagged: slip.flagged,
        integers,
      });
  }

  private noteTec({ satellite, path, ray, scintillation }: Channel, { weights, position }: Epoch): void {
    const { east, north, up } = this.site.horizon;
    const sat = satellite.design.name;
    const [x, y, z] = unit(piercePoint(position, ray, PIERCE_HEIGHT_M));
    this.write("tec", {
      sat,
      stec: round(path.at(SLANT_TEC, weights.value)),
      vtec: round(path.at(VERTICAL_TEC, weights.value)),
      el: degrees(Math.asin(dot(ray, up))),
      az: degrees(Math.PI + Math.atan2(-dot(ray, east), -dot(ray, north))),
      ippLat: degrees(Math.asin(z)),
      ippLon: degrees(Math.atan2(y, x)),
      integers: this.integers.get(sat),
      foliage: this.site.trees && round(path.at(FOLIAGE, weights.value)),
      scintillationRad: scintillation?.phasesRad.map(round),
      scintillationDb: scintillation?.gainsDb.map(round),
    });
  }

  private noteSite({ timeMs, position, clock }: Epoch): void {
    const { ionosphere, zenithDelays } = this.site.conditionsAt(timeMs / 1000);
    this.write("zenith", {
      vtec: round(ionosphere.slantTec(position, this.site.horizon.up)),
      dryDelay: round(zenithDelays.dryM),
      wetDelay: round(zenithDelays.wetM),
      clock: clock.biasS,
    });
    if (this.site.scenario.moveM > 0) this.write("position", coordinates(position));
  }

  private write(type: string, fields: object): void {
    this.text += `${JSON.stringify({ type, station: this.site.scenario.station, time: this.time, ...fields })}\n`;
  }
}
