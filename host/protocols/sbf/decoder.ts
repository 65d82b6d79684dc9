// The SBF blocks that are read (mosaic-X5 reference guide, 4.2).

import { BEIDOU, GALILEO, GLONASS, GPS, QZSS } from "../../../assembly/contract/constellations.js";
import {
  BDS_RAW,
  END_OF_MEAS,
  GAL_RAW_FNAV,
  GAL_RAW_INAV,
  GLO_RAW_CA,
  GPS_RAW_CA,
  MEAS_EPOCH,
  MEAS_EXTRA,
  QZS_RAW_L1CA,
  SBF_BODY,
} from "../../../assembly/contract/frame-layout.js";
import { geodeticToEcef } from "../../model/geodesy.js";
import { systemOf } from "../../model/names.js";
import type { Ephemeris } from "../../model/orbits.js";
import type { StreamContext } from "../context.js";
import { copyFrame, type Frame, type FrameRole, textAt } from "../framing/frame.js";
import { Fields, readBeidou, readGalileo, readGlonass, readLnav } from "./ephemerides.js";
import { SbfMeasurements } from "./measurements.js";

const MODE_2D = 0x80;
/** The frames module reads these itself. */
const RAW_BLOCKS = [GPS_RAW_CA, QZS_RAW_L1CA, GAL_RAW_FNAV, GAL_RAW_INAV, GLO_RAW_CA, BDS_RAW];

interface Block {
  /** The least length that holds the fields that are read. */
  bytes: number;
  role: FrameRole;
  read(frame: Frame, time: number): void;
}

type EphemerisReader = (fields: Fields, satellite: number, sentAt: number) => Ephemeris | undefined;

export class SbfDecoder {
  readonly measurements: SbfMeasurements;
  private readonly blocks: Map<number, Block>;

  constructor(private readonly context: StreamContext) {
    const measurements = new SbfMeasurements(context);
    this.measurements = measurements;
    this.blocks = new Map<number, Block>([
      [MEAS_EPOCH, { bytes: SBF_BODY, role: "measurement", read: (frame, time) => measurements.epoch(frame, time) }],
      [MEAS_EXTRA, { bytes: SBF_BODY, role: "measurement", read: (frame, time) => measurements.extra(frame, time) }],
      [END_OF_MEAS, { bytes: SBF_BODY, role: "measurement", read: () => {} }],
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
    return this.blocks.get(type)?.role ?? (RAW_BLOCKS.includes(type) ? "orbit" : "other");
  }

  decode(frame: Frame): void {
    const { type, view, start } = frame;
    // Where MeasExtra comes at all, it follows its MeasEpoch directly.
    if (type !== MEAS_EXTRA) this.measurements.flush();
    const block = this.blocks.get(type);
    if (!block || frame.length < block.bytes) return;
    const time = this.context.core.timeOfTag(view.getUint16(start + 12, true), view.getUint32(start + 8, true) / 1000);
    if (type === MEAS_EPOCH && !Number.isNaN(time)) this.context.clock.tag(time);
    block.read(frame, time);
  }

  private ephemerisBlock(system: number, bytes: number, reader: EphemerisReader): Block {
    const { clock, core, reporter } = this.context;
    const read = (frame: Frame, time: number) => {
      const satellite = core.sbfSatellite(frame.view.getUint8(frame.start + SBF_BODY));
      if (satellite < 0 || systemOf(satellite) !== system) return;
      const { view } = copyFrame(frame);
      const report = () => {
        const ephemeris = reader(new Fields(view, SBF_BODY + 1), satellite, Number.isNaN(time) ? clock.now : time);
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
    const mode = view.getUint8(start + SBF_BODY);
    if ((mode & 15) === 0 || mode & MODE_2D || view.getUint8(start + SBF_BODY + 1) !== 0) return;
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
