// The SBF blocks that are read (mosaic-X5 reference guide, 4.2).
import { geodeticToEcef } from "../../model/geodesy.js";
import { systemOf } from "../../model/names.js";
import type { Ephemeris } from "../../model/orbits.js";
import { BEIDOU, GALILEO, GLONASS, GPS, QZSS } from "../../model/signals.js";
import { wordBits } from "../../navigation/bits.js";
import { type StreamContext, timeOfTag } from "../context.js";
import { copyFrame, type Frame, type FrameRole, textAt } from "../framing/frame.js";
import { soundChannel } from "../measurement.js";
import { Fields, readBeidou, readGalileo, readGlonass, readLnav } from "./ephemerides.js";
import { END_OF_MEAS, MEAS_EPOCH, MEAS_EXTRA } from "./frame.js";
import { SbfMeasurements } from "./measurements.js";
import { SBF_SATELLITES } from "./signals.js";

/** After the header and the time stamp. */
const BODY = 14;
const RAW_BITS = 20;
/** SBF leaves out the tail of an I/NAV page's even half. */
const INAV_ODD_START = 114;
const MODE_2D = 0x80;

interface Block {
  /** The least length that holds the fields that are read. */
  bytes: number;
  role: FrameRole;
  read(frame: Frame, time: number): void;
}

type EphemerisReader = (fields: Fields, satellite: number, sentAt: number) => Ephemeris | undefined;

export class SbfDecoder {
  readonly measurements: SbfMeasurements;
  private readonly words = new Int32Array(10);
  private readonly blocks: Map<number, Block>;

  constructor(private readonly context: StreamContext) {
    const measurements = new SbfMeasurements(context);
    this.measurements = measurements;
    const { words } = this;
    const { lnav, inav, fnav, glonass } = context.navigation;
    const channel = ({ view, start }: Frame) => soundChannel(view.getUint8(start + 18) - 8);
    this.blocks = new Map<number, Block>([
      [MEAS_EPOCH, { bytes: BODY, role: "measurement", read: (frame, time) => measurements.epoch(frame, time) }],
      [MEAS_EXTRA, { bytes: BODY, role: "measurement", read: (frame, time) => measurements.extra(frame, time) }],
      [END_OF_MEAS, { bytes: BODY, role: "measurement", read: () => {} }],
      [4017, this.rawBlock(GPS, 10, (satellite) => lnav.subframe(satellite, words))],
      [4066, this.rawBlock(QZSS, 10, (satellite) => lnav.subframe(satellite, words))],
      [4022, this.rawBlock(GALILEO, 8, (satellite) => fnav.page(satellite, words))],
      [4023, this.rawBlock(GALILEO, 8, (satellite) => inav.page(satellite, words, INAV_ODD_START))],
      [4026, this.rawBlock(GLONASS, 3, (satellite, frame) => glonass.string(satellite, channel(frame), words))],
      [4047, this.rawBlock(BEIDOU, 10, (satellite) => this.beidouSubframe(satellite))],
      [5891, this.ephemerisBlock(GPS, 140, readLnav)],
      [4095, this.ephemerisBlock(QZSS, 140, readLnav)],
      [4002, this.ephemerisBlock(GALILEO, 144, readGalileo)],
      [4081, this.ephemerisBlock(BEIDOU, 140, readBeidou)],
      [4004, this.ephemerisBlock(GLONASS, 88, readGlonass)],
      [5893, { bytes: 48, role: "orbit", read: (frame) => this.ionosphere(frame) }],
      [5894, { bytes: 37, role: "orbit", read: (frame) => this.utc(frame) }],
      [4031, { bytes: 37, role: "orbit", read: (frame) => this.utc(frame) }],
      [4006, { bytes: 40, role: "other", read: (frame, time) => this.solution(frame, time, false) }],
      [4007, { bytes: 40, role: "other", read: (frame, time) => this.solution(frame, time, true) }],
      [5902, { bytes: 256, role: "other", read: (frame) => this.setup(frame) }],
    ]);
  }

  roleOf(type: number): FrameRole {
    return this.blocks.get(type)?.role ?? "other";
  }

  decode(frame: Frame): void {
    const { type, view, start } = frame;
    // Where MeasExtra comes at all, it follows its MeasEpoch directly.
    if (type !== MEAS_EXTRA) this.measurements.flush();
    const block = this.blocks.get(type);
    if (!block || frame.length < block.bytes) return;
    const time = timeOfTag(view.getUint16(start + 12, true), view.getUint32(start + 8, true) / 1000);
    if (type === MEAS_EPOCH && !Number.isNaN(time)) this.context.clock.tag(time);
    block.read(frame, time);
  }

  private rawBlock(system: number, count: number, decode: (satellite: number, frame: Frame) => void): Block {
    const read = (frame: Frame, time: number) => {
      const { view, start } = frame;
      const satellite = SBF_SATELLITES[view.getUint8(start + BODY)];
      const passedCheck = view.getUint8(start + BODY + 1) === 1;
      if (satellite < 0 || systemOf(satellite) !== system || !passedCheck) return;
      if (!Number.isNaN(time)) this.context.clock.tag(time);
      for (let i = 0; i < count; i++) this.words[i] = view.getInt32(start + RAW_BITS + 4 * i, true);
      decode(satellite, frame);
    };
    return { bytes: RAW_BITS + 4 * count, role: "orbit", read };
  }

  /** SBF packs the ten words of 30 bits without gaps. */
  private beidouSubframe(satellite: number): void {
    const { words } = this;
    for (let i = 9; i >= 0; i--) words[i] = wordBits(words, 30 * i, 30);
    this.context.navigation.beidou.subframe(satellite, words);
  }

  private ephemerisBlock(system: number, bytes: number, reader: EphemerisReader): Block {
    const { clock, reporter } = this.context;
    const read = (frame: Frame, time: number) => {
      const satellite = SBF_SATELLITES[frame.view.getUint8(frame.start + BODY)];
      if (satellite < 0 || systemOf(satellite) !== system) return;
      const { view } = copyFrame(frame);
      const report = () => {
        const ephemeris = reader(new Fields(view, BODY + 1), satellite, Number.isNaN(time) ? clock.now : time);
        if (ephemeris) reporter.ephemeris(ephemeris);
      };
      if (Number.isNaN(time)) clock.whenKnown(satellite, report);
      else report();
    };
    return { bytes, role: "orbit", read };
  }

  private ionosphere({ view, start }: Frame): void {
    const { f4 } = new Fields(view, start + 16);
    this.context.reporter.klobuchar({ alpha: [f4(), f4(), f4(), f4()], beta: [f4(), f4(), f4(), f4()] });
  }

  private utc({ view, start }: Frame): void {
    const { u1, i1 } = new Fields(view, start + 33);
    this.context.reporter.leapSchedule({ current: i1(), week: u1(), day: u1(), next: i1() });
  }

  private solution({ view, start }: Frame, time: number, isGeodetic: boolean): void {
    const mode = view.getUint8(start + BODY);
    if ((mode & 15) === 0 || mode & MODE_2D || view.getUint8(start + BODY + 1) !== 0) return;
    if (!Number.isNaN(time)) this.context.clock.tag(time);
    const first = view.getFloat64(start + 16, true);
    const second = view.getFloat64(start + 24, true);
    const third = view.getFloat64(start + 32, true);
    this.context.position("SBF", isGeodetic ? geodeticToEcef(first, second, third) : [first, second, third]);
  }

  private setup({ bytes, start, length }: Frame): void {
    const text = (offset: number, size: number) => (offset + size <= length ? textAt(bytes, start + offset, size) : "");
    this.context.receiver({
      marker: text(16, 60),
      serial: text(156, 20),
      model: text(328, 40) || text(176, 20),
      firmware: text(196, 20),
      antenna: text(236, 20),
    });
  }
}
