// The SBF blocks that are read (mosaic-X5 reference guide, 4.2).
import { BEIDOU, GALILEO, GLONASS, GPS, QZSS } from "../../../assembly/contract/constellations.js";
import { geodeticToEcef } from "../../model/geodesy.js";
import { systemOf } from "../../model/names.js";
import type { Ephemeris } from "../../model/orbits.js";
import type { StreamContext } from "../context.js";
import { copyFrame, type Frame, type FrameRole, textAt } from "../framing/frame.js";
import { type Explanation, explainEmpty, type ProtocolDecoder } from "../protocol.js";
import { END_OF_MEAS, MEAS_EPOCH, MEAS_EXTRA, MEAS3_RANGES, PVT_CARTESIAN, PVT_GEODETIC } from "./blocks.js";
import { Fields, readBeidou, readGalileo, readGlonass, readLnav } from "./ephemerides.js";
import { blockTime, SBF_BODY } from "./frame.js";
import { readReceiverStatus, readRfStatus } from "./health.js";
import { isMeasurement, SbfMeasurements } from "./measurements.js";
import { SBF_SATELLITES } from "./numbering.js";
import { PAGE_BLOCKS } from "./pages.js";

const MODE_2D = 0x80;
const ENABLE_MEAS_EPOCH =
  "enable them with `setSBFOutput, Stream1, USB1, Measurements+GPS+GLO+GAL+BDS+QZS, sec1` " +
  "(name your own port or disk), which `tecsonde run` does by itself";

/** Not Meas3, whose epochs depend on earlier ones. */
const EPOCH_BLOCKS = [MEAS_EPOCH, MEAS_EXTRA, END_OF_MEAS, PVT_CARTESIAN, PVT_GEODETIC];

interface Block {
  /** The least length that holds the fields that are read. */
  bytes: number;
  role: FrameRole;
  read(context: StreamContext, frame: Frame, time: number): void;
}

type EphemerisReader = (fields: Fields, satellite: number, sentAt: number) => Ephemeris | undefined;

function ephemerisBlock(system: number, bytes: number, reader: EphemerisReader): Block {
  const read: Block["read"] = ({ clock, navigation }, frame, time) => {
    const satellite = SBF_SATELLITES[frame.view.getUint8(frame.start + SBF_BODY)];
    if (satellite < 0 || systemOf(satellite) !== system) return;
    const { view } = copyFrame(frame);
    const report = () => {
      const ephemeris = reader(new Fields(view, SBF_BODY + 1), satellite, Number.isNaN(time) ? clock.now : time);
      if (ephemeris) navigation.ephemeris(ephemeris);
    };
    if (Number.isNaN(time)) clock.whenKnown(satellite, report);
    else report();
  };
  return { bytes, role: "orbit", read };
}

function readIonosphere({ navigation }: StreamContext, { view, start }: Frame): void {
  const { f4 } = new Fields(view, start + 16);
  navigation.klobuchar({ alpha: [f4(), f4(), f4(), f4()], beta: [f4(), f4(), f4(), f4()] });
}

function readUtc({ navigation }: StreamContext, { view, start }: Frame): void {
  const { u1, i1 } = new Fields(view, start + 33);
  navigation.leapSchedule({ current: i1(), week: u1(), day: u1(), next: i1() });
}

function readSolution(context: StreamContext, { view, start }: Frame, time: number, isGeodetic = false): void {
  const mode = view.getUint8(start + SBF_BODY);
  if ((mode & 15) === 0 || mode & MODE_2D || view.getUint8(start + SBF_BODY + 1) !== 0) return;
  if (!Number.isNaN(time)) context.clock.tag(time);
  const first = view.getFloat64(start + 16, true);
  const second = view.getFloat64(start + 24, true);
  const third = view.getFloat64(start + 32, true);
  context.position(isGeodetic ? geodeticToEcef(first, second, third) : [first, second, third], "precise");
}

function readSetup(context: StreamContext, { bytes, start, length }: Frame): void {
  const text = (offset: number, size: number) => (offset + size <= length ? textAt(bytes, start + offset, size) : "");
  context.receiver({
    marker: text(16, 60),
    serial: text(156, 20),
    model: text(328, 40) || text(176, 20),
    firmware: text(196, 20),
    antenna: text(236, 20),
  });
}

/** By block number, all but the measurements. */
const BLOCKS: Record<number, Block | undefined> = {
  ...PAGE_BLOCKS,
  5891: ephemerisBlock(GPS, 140, readLnav),
  4095: ephemerisBlock(QZSS, 140, readLnav),
  4002: ephemerisBlock(GALILEO, 144, readGalileo),
  4081: ephemerisBlock(BEIDOU, 140, readBeidou),
  4004: ephemerisBlock(GLONASS, 88, readGlonass),
  5893: { bytes: 48, role: "orbit", read: readIonosphere },
  5894: { bytes: 37, role: "orbit", read: readUtc },
  4031: { bytes: 37, role: "orbit", read: readUtc },
  [PVT_CARTESIAN]: { bytes: 40, role: "other", read: readSolution },
  [PVT_GEODETIC]: {
    bytes: 40,
    role: "other",
    read: (context, frame, time) => readSolution(context, frame, time, true),
  },
  4014: { bytes: 32, role: "other", read: readReceiverStatus },
  4092: { bytes: 20, role: "other", read: readRfStatus },
  5902: { bytes: 256, role: "other", read: readSetup },
};

export function roleOf(type: number): FrameRole {
  if (isMeasurement(type)) return "measurement";
  return BLOCKS[type]?.role ?? "other";
}

export class SbfDecoder implements ProtocolDecoder {
  private readonly measurements: SbfMeasurements;

  constructor(private readonly context: StreamContext) {
    this.measurements = new SbfMeasurements(context);
  }

  decode(frame: Frame): void {
    const { type } = frame;
    const time = blockTime(frame);
    if (isMeasurement(type)) {
      this.measurements.read(frame, time);
      return;
    }
    // The blocks of an epoch follow each other directly.
    this.measurements.flush();
    const block = BLOCKS[type];
    if (block && frame.length >= block.bytes) block.read(this.context, frame, time);
  }

  tagS({ type, view, start, length }: Frame): number | undefined {
    return length >= SBF_BODY && EPOCH_BLOCKS.includes(type) ? view.getUint32(start + 8, true) / 1000 : undefined;
  }

  interrupt(): void {
    this.measurements.flush();
  }

  explainNoEpochs(count: (type: number) => number): Explanation {
    const { obstacle, undated } = this.measurements;
    if (obstacle) return { message: obstacle, hadMeasurements: true };
    if (count(MEAS_EPOCH) > 0) return explainEmpty("MeasEpoch", count(MEAS_EPOCH), undated);
    if (count(MEAS3_RANGES) > 0) return explainEmpty("Meas3Ranges", count(MEAS3_RANGES), undated);
    return { message: `the SBF stream has no measurements (MeasEpoch blocks); ${ENABLE_MEAS_EPOCH}` };
  }
}
