// SBF blocks, as chapter 4 of the mosaic-X5 reference guide lays them out.
import { DEGREE, dot, placeOf } from "../geometry.js";
import type { NavigationFrame } from "../messages/broadcast.js";
import { dateOf, LEAP_S, WEEK_S, weekOf } from "../time.js";
import type { Channel, Measurement } from "../tracking/channel.js";
import type { Epoch } from "../tracking/receiver.js";
import type { Site } from "../tracking/site.js";
import type { SatelliteDesign } from "../world/constellations.js";
import type { Encoder, Output } from "./output.js";

/** A block's number, with its revision in the top three bits. */
const MEAS_EPOCH = 4027 | (1 << 13);
const MEAS_EXTRA = 4000 | (3 << 13);
const END_OF_MEAS = 5922;
const PVT_GEODETIC = 4007 | (2 << 13);
const RECEIVER_TIME = 5914;
const RECEIVER_SETUP = 5902 | (3 << 13);
const RAW_NAVIGATION = { G: 4017, E: 4023, R: 4026, C: 4047, J: 4066 };
const SVID_OFFSETS = { G: 0, R: 37, E: 70, C: 140, J: 180 };
const MASTER_BYTES = 20;
const SLAVE_BYTES = 12;
const EXTRA_BYTES = 16;
/** From this rate on, the stream has MeasExtra for the finer C/N0 that S4 needs. */
const EXTRA_INTERVAL_MS = 100;
const DO_NOT_USE = -2e10;

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0);
  return crc;
});

const svid = ({ system, number }: SatelliteDesign): number =>
  system === "C" && number > 40 ? number + 182 : number + SVID_OFFSETS[system];
const frequencyNumber = ({ system, channel }: SatelliteDesign): number => (system === "R" ? channel + 8 : 0);
const codeMm = ({ codeM }: Measurement): number => Math.round(codeM * 1000);
const lockS = ({ lockedSinceMs }: Measurement, timeMs: number): number => Math.floor((timeMs - lockedSinceMs) / 1000);

/** The phase relative to the code as it is sent, in thousandths of a cycle. */
function carrierField(measurement: Measurement): number {
  return Math.round(measurement.phaseCycles * 1000 - codeMm(measurement) / measurement.wavelengthM);
}

export class SbfEncoder implements Encoder {
  private blockStart = 0;

  constructor(
    private readonly output: Output,
    private readonly site: Site,
  ) {}

  introduce({ timeMs }: Epoch): void {
    const output = this.open(RECEIVER_SETUP, timeMs).zeros(2).text(this.site.scenario.station, 60).zeros(80);
    output.text("0", 20).text("GRB0051", 20).text("tecsonde simulator", 20).zeros(20).text("Unknown", 20).zeros(12);
    output.text("Unknown", 20).text("tecsonde simulator", 40).text("mosaic-X5", 40);
    this.close();
  }

  measurements({ timeMs, channels, clock }: Epoch): void {
    this.open(MEAS_EPOCH, timeMs).u8(channels.length).u8(MASTER_BYTES).u8(SLAVE_BYTES).u8(0).u8(-clock.steps).u8(0);
    for (const [index, channel] of channels.entries()) this.satellite(channel, index + 1, timeMs);
    this.close();
    if (this.hasExtra) this.extra(channels, timeMs);
    this.open(END_OF_MEAS, timeMs);
    this.close();
  }

  fix({ timeMs, position, velocity, clock, channels }: Epoch): void {
    const { latitudeDeg, longitudeDeg, heightM } = placeOf(position);
    const { north, east } = this.site.horizon;
    const standAlone = 1;
    const output = this.open(PVT_GEODETIC, timeMs).u8(standAlone).u8(0);
    output
      .f64(latitudeDeg * DEGREE)
      .f64(longitudeDeg * DEGREE)
      .f64(heightM)
      .f32(0);
    output.f32(dot(velocity, north)).f32(dot(velocity, east)).f32(0).f32(DO_NOT_USE);
    output
      .f64(clock.biasS * 1000)
      .f32(clock.drift * 1e6)
      .u8(0)
      .u8(0)
      .u8(channels.length)
      .u8(0);
    // No corrections; then the accuracies, in centimetres.
    output.u16(0xffff).u16(0xffff).zeros(10).u16(160).u16(240).u8(0);
    this.close();
    this.receiverTime(timeMs);
  }

  navigation({ satellite, endTime, bits }: NavigationFrame): void {
    const { system } = satellite;
    const crcPassed = 1;
    const output = this.open(RAW_NAVIGATION[system], endTime * 1000)
      .u8(svid(satellite))
      .u8(crcPassed)
      .u8(0);
    output.u8(satellite.signals[0].sbfId).u8(frequencyNumber(satellite)).u8(1);
    if (system === "G" || system === "J") for (let at = 0; at < bits.length; at += 30) output.u32(bits.get(at, 30));
    else for (const word of bits.words) output.u32(word);
    this.close();
  }

  private get hasExtra(): boolean {
    return this.site.scenario.intervalMs <= EXTRA_INTERVAL_MS;
  }

  /** In quarters of a dB. MeasExtra adds the rest. */
  private cn0Field({ cn0 }: Measurement): number {
    return this.hasExtra ? Math.round((cn0 - 10) * 32) >> 3 : Math.round((cn0 - 10) * 4);
  }

  private extra(channels: Channel[], timeMs: number): void {
    const count = channels.reduce((sum, { tracked }) => sum + tracked.length, 0);
    const output = this.open(MEAS_EXTRA, timeMs).u8(count).u8(EXTRA_BYTES).f32(0);
    for (const [index, { tracked }] of channels.entries()) {
      for (const measurement of tracked) {
        // No corrections; then the variances of code and phase, in cm² and square millicycles.
        output
          .u8(index + 1)
          .u8(measurement.signal.sbfId)
          .zeros(4)
          .u16(900)
          .u16(25);
        output
          .u16(Math.min(lockS(measurement, timeMs), 65534))
          .u8(measurement.lockLosses)
          .zeros(2);
        output.u8(Math.round((measurement.cn0 - 10) * 32) & 7);
      }
    }
    this.close();
  }

  private receiverTime(timeMs: number): void {
    const utc = dateOf(timeMs);
    const synchronised = 0b111;
    const output = this.open(RECEIVER_TIME, timeMs)
      .u8(utc.getUTCFullYear() % 100)
      .u8(utc.getUTCMonth() + 1);
    output.u8(utc.getUTCDate()).u8(utc.getUTCHours()).u8(utc.getUTCMinutes()).u8(utc.getUTCSeconds());
    output.u8(LEAP_S).u8(synchronised);
    this.close();
  }

  /** The first signal in full, and the others as offsets from it. */
  private satellite({ satellite, tracked: measurements }: Channel, channelNumber: number, timeMs: number): void {
    const { output } = this;
    const master = measurements[0];
    const code = codeMm(master);
    const doppler = Math.round(master.dopplerHz * 1e4);
    const carrier = carrierField(master);
    output
      .u8(channelNumber)
      .u8(master.signal.sbfId)
      .u8(svid(satellite.design))
      .u8(code / 2 ** 32)
      .u32(code);
    output
      .u32(doppler)
      .u16(carrier)
      .u8(carrier >> 16)
      .u8(this.cn0Field(master))
      .u16(Math.min(lockS(master, timeMs), 65534));
    output.u8(frequencyNumber(satellite.design) << 3).u8(measurements.length - 1);
    for (let index = 1; index < measurements.length; index++) {
      const slave = measurements[index];
      const codeOffset = codeMm(slave) - code;
      const dopplerOffset = Math.round(slave.dopplerHz * 1e4 - (doppler * master.wavelengthM) / slave.wavelengthM);
      const slaveCarrier = carrierField(slave);
      output
        .u8(slave.signal.sbfId)
        .u8(Math.min(lockS(slave, timeMs), 254))
        .u8(this.cn0Field(slave));
      output
        .u8(((dopplerOffset >> 16) << 3) | ((codeOffset >> 16) & 7))
        .u8(slaveCarrier >> 16)
        .u8(0);
      output.u16(codeOffset).u16(slaveCarrier).u16(dopplerOffset);
    }
  }

  private open(id: number, timeMs: number): Output {
    this.blockStart = this.output.length;
    const output = this.output.u8(0x24).u8(0x40).u16(0).u16(id).u16(0);
    return output.u32(timeMs % (WEEK_S * 1000)).u16(weekOf(timeMs / 1000));
  }

  private close(): void {
    const { bytes, view, length } = this.output.zeros((this.blockStart - this.output.length) & 3);
    view.setUint16(this.blockStart + 6, length - this.blockStart, true);
    let crc = 0;
    for (let at = this.blockStart + 4; at < length; at++)
      crc = ((crc << 8) & 0xffff) ^ CRC_TABLE[(crc >> 8) ^ bytes[at]];
    view.setUint16(this.blockStart + 2, crc, true);
  }
}
