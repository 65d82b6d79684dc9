// UBX frames, as the u-blox F9 interface description lays them out.
import { DEGREE, dot, placeOf } from "../geometry.js";
import { Bits } from "../messages/bits.js";
import type { NavigationFrame } from "../messages/broadcast.js";
import { GLONASS_LAG_S } from "../messages/glonass.js";
import { EVEN_BITS } from "../messages/inav.js";
import { CYCLE_S } from "../messages/message.js";
import { DAY_S, dateOf, LEAP_S, WEEK_S, weekOf } from "../time.js";
import type { Measurement } from "../tracking/channel.js";
import type { Epoch } from "../tracking/receiver.js";
import type { Site } from "../tracking/site.js";
import type { SatelliteDesign } from "../world/constellations.js";
import type { Encoder, Output } from "./output.js";

const NAV_PVT = 0x0701;
const RXM_SFRBX = 0x1302;
const RXM_RAWX = 0x1502;
const MON_VER = 0x040a;
const GNSS_IDS = { G: 0, E: 2, C: 3, J: 5, R: 6 };
const GALILEO_E1B = 1;
const MAX_LOCK_MS = 64500;
/** Code valid, phase valid, half cycle resolved. */
const TRACKING_WELL = 0b111;

const frequencyId = ({ system, channel }: SatelliteDesign): number => (system === "R" ? channel + 7 : 0);

function navigationWords({ satellite, endTime, bits }: NavigationFrame): number[] {
  if (satellite.system === "E") {
    return new Bits().append(bits, 0, EVEN_BITS).padTo(128).append(bits, EVEN_BITS).words;
  }
  if (satellite.system === "R") {
    const frames = Math.floor(((endTime - 1 - GLONASS_LAG_S) % DAY_S) / CYCLE_S);
    return [...bits.words, ((Math.floor(frames / 5) + 1) << 16) | ((frames % 5) + 1)];
  }
  const words: number[] = [];
  for (let at = 0; at < bits.length; at += 30) words.push(bits.get(at, 30));
  return words;
}

export class UbxEncoder implements Encoder {
  private frameStart = 0;
  private clockSteps = 0;

  constructor(
    private readonly output: Output,
    private readonly site: Site,
  ) {}

  introduce(): void {
    const output = this.open(MON_VER).text("tecsonde simulator", 30).text("000B0000", 10);
    for (const line of ["FWVER=HPG 2.00", "PROTVER=50.00", "MOD=ZED-X20P", "GPS;GLO;GAL;BDS", "QZSS"]) {
      output.text(line, 30);
    }
    this.close();
  }

  measurements({ timeMs, channels, clock }: Epoch): void {
    const count = channels.reduce((sum, channel) => sum + channel.tracked.length, 0);
    const leapKnown = 1;
    const clockReset = clock.steps === this.clockSteps ? 0 : 2;
    this.clockSteps = clock.steps;
    const output = this.open(RXM_RAWX).f64((timeMs % (WEEK_S * 1000)) / 1000);
    output
      .u16(weekOf(timeMs / 1000))
      .u8(LEAP_S)
      .u8(count)
      .u8(leapKnown | clockReset)
      .u8(1)
      .zeros(2);
    for (const { satellite, tracked } of channels) {
      for (const measurement of tracked) this.measurement(satellite.design, measurement, timeMs);
    }
    this.close();
  }

  fix({ timeMs, position, velocity, channels }: Epoch): void {
    const dueMs = timeMs - this.site.scenario.tagOffsetMs;
    const utc = dateOf(dueMs);
    const { latitudeDeg, longitudeDeg, heightM } = placeOf(position);
    const north = dot(velocity, this.site.horizon.north);
    const east = dot(velocity, this.site.horizon.east);
    const output = this.open(NAV_PVT).u32(dueMs % (WEEK_S * 1000));
    output
      .u16(utc.getUTCFullYear())
      .u8(utc.getUTCMonth() + 1)
      .u8(utc.getUTCDate());
    output.u8(utc.getUTCHours()).u8(utc.getUTCMinutes()).u8(utc.getUTCSeconds());
    // Date and time valid and resolved, to 20 ns; then a good 3D fix.
    output
      .u8(0b111)
      .u32(20)
      .u32(utc.getUTCMilliseconds() * 1e6)
      .u8(3)
      .u8(1)
      .u8(0)
      .u8(channels.length);
    output.u32(Math.round(longitudeDeg * 1e7)).u32(Math.round(latitudeDeg * 1e7));
    output
      .u32(Math.round(heightM * 1000))
      .u32(Math.round(heightM * 1000))
      .u32(800)
      .u32(1200);
    output
      .u32(north * 1000)
      .u32(east * 1000)
      .u32(0)
      .u32(Math.hypot(north, east) * 1000);
    output
      .u32(((Math.atan2(east, north) / DEGREE + 360) % 360) * 1e5)
      .u32(50)
      .u32(180e5)
      .u16(100)
      .zeros(14);
    this.close();
  }

  navigation(frame: NavigationFrame): void {
    const { satellite } = frame;
    const words = navigationWords(frame);
    const signalId = satellite.system === "E" ? GALILEO_E1B : satellite.signals[0].ubxId;
    const output = this.open(RXM_SFRBX).u8(GNSS_IDS[satellite.system]).u8(satellite.number).u8(signalId);
    output.u8(frequencyId(satellite)).u8(words.length).u8(0).u8(2).u8(0);
    for (const word of words) output.u32(word);
    this.close();
  }

  private measurement(satellite: SatelliteDesign, measurement: Measurement, timeMs: number): void {
    const { output } = this;
    const { signal, cn0 } = measurement;
    output.f64(measurement.codeM).f64(measurement.phaseCycles).f32(measurement.dopplerHz);
    output.u8(GNSS_IDS[satellite.system]).u8(satellite.number).u8(signal.ubxId).u8(frequencyId(satellite));
    output.u16(Math.min(timeMs - measurement.lockedSinceMs, MAX_LOCK_MS)).u8(cn0 + 0.5);
    // The deviations of code, phase and Doppler, in the receiver's coarse steps.
    output
      .u8(signal.codeNoiseM > 0.2 ? 5 : 4)
      .u8(cn0 > 42 ? 1 : 2)
      .u8(4)
      .u8(TRACKING_WELL)
      .u8(0);
  }

  private open(classAndId: number): Output {
    this.frameStart = this.output.length;
    return this.output.u8(0xb5).u8(0x62).u16(classAndId).u16(0);
  }

  private close(): void {
    const { bytes, view, length } = this.output;
    view.setUint16(this.frameStart + 4, length - this.frameStart - 6, true);
    let sum = 0;
    let sumOfSums = 0;
    for (let at = this.frameStart + 2; at < length; at++) {
      sum = (sum + bytes[at]) | 0;
      sumOfSums = (sumOfSums + sum) | 0;
    }
    this.output.u8(sum).u8(sumOfSums);
  }
}
