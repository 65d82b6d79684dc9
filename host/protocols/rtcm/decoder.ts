// The RTCM 3 messages that are read (RTCM 10403.3).
import type { Vector } from "../../model/orbits.js";
import type { StreamContext } from "../context.js";
import { type Frame, type FrameRole, textAt } from "../framing/frame.js";
import type { Explanation, ProtocolDecoder } from "../protocol.js";
import { SYSTEM_PARAMETERS, SYSTEM_PARAMETERS_BITS } from "./calendar.js";
import { NO_DATE_ADVICE } from "./date-search.js";
import { isEphemeris, readEphemeris } from "./ephemerides.js";
import { EpochAssembler } from "./epochs.js";
import { detailOf, FIRST_MSM_DETAIL, type Header, lacksWholeRanges } from "./header.js";
import { LegacyReader } from "./legacy.js";
import { Message } from "./message.js";
import { MsmReader } from "./msm.js";
import { Timeline } from "./timeline.js";

const POSITION_TYPES = [1005, 1006];
const POSITION_BITS = 152;
/** Each is the one before it with more texts. */
const DESCRIPTOR_TYPES = [1007, 1008, 1033];
/** Casters may give every station one number. A new survey moves a station by metres, not by this. */
const OTHER_STATION_M = 50;

/** The texts of a descriptor message, each after a byte that gives its length. */
function descriptorTexts({ bytes }: Message): string[] {
  const texts: string[] = [];
  for (let at = 3; at < bytes.length && at + 1 + bytes[at] <= bytes.length; ) {
    texts.push(textAt(bytes, at + 1, bytes[at]));
    // The antenna's set-up number follows the first text.
    at += bytes[at] + (texts.length === 1 ? 2 : 1);
  }
  return texts;
}

export function roleOf(type: number): FrameRole {
  if (detailOf(type) > 0) return "measurement";
  return isEphemeris(type) || type === SYSTEM_PARAMETERS || POSITION_TYPES.includes(type) ? "orbit" : "other";
}

export class RtcmDecoder implements ProtocolDecoder {
  private readonly timeline: Timeline;
  private readonly epochs: EpochAssembler;
  private readonly legacy: LegacyReader;
  private readonly msm: MsmReader;
  /** The station number by kind of message: in some streams the kinds disagree. */
  private readonly stations = new Map<"measurements" | "position" | "descriptor", number>();
  private positionM: Vector | undefined = undefined;

  constructor(private readonly context: StreamContext) {
    this.timeline = new Timeline(context, this);
    this.epochs = new EpochAssembler(context);
    this.legacy = new LegacyReader(context, this.epochs);
    this.msm = new MsmReader(context, this.epochs);
  }

  explainNoEpochs(): Explanation {
    if (this.timeline.lacksDate) return { message: NO_DATE_ADVICE, hadMeasurements: true };
    return {
      message:
        "the RTCM stream has no measurements that can be read; set the base station to send MSM4, MSM5, MSM6 or MSM7 (such as 1077, 1087, 1097 and 1127)",
    };
  }

  decode(frame: Frame): void {
    if (roleOf(frame.type) !== "other" || DESCRIPTOR_TYPES.includes(frame.type)) this.timeline.push(new Message(frame));
    else if (lacksWholeRanges(frame.type)) this.context.drop("unread message", `RTCM ${frame.type} messages`);
  }

  tagS(frame: Frame): number | undefined {
    return this.timeline.headerOf(new Message(frame))?.seconds;
  }

  end(): void {
    this.timeline.end();
    this.epochs.flush();
  }

  onMeasurements(message: Message, header: Header, time: number): void {
    if (this.context.prefersOwnMessages(time)) return;
    this.context.clock.tag(time);
    this.identify("measurements", header.station);
    const reader = header.detail >= FIRST_MSM_DETAIL ? this.msm : this.legacy;
    if (this.epochs.beginMessage(header, time) && !reader.read(message, header)) {
      this.context.notify("damage", `skipped RTCM ${message.type} messages whose contents do not fit their length`);
    }
    this.epochs.endMessage(header, message.type);
  }

  onOther(message: Message): void {
    const { type, bits } = message;
    const { context } = this;
    if (isEphemeris(type)) this.ephemeris(message);
    else if (type === SYSTEM_PARAMETERS && bits >= SYSTEM_PARAMETERS_BITS)
      context.navigation.leapSeconds(message.unsigned(62, 8));
    // Beside a receiver's own measurements, RTCM may be a distant base station's corrections.
    else if (context.prefersOwnMessages(context.clock.now)) return;
    else if (POSITION_TYPES.includes(type) && bits >= POSITION_BITS) this.position(message);
    else if (DESCRIPTOR_TYPES.includes(type) && bits >= 32) this.descriptor(message);
  }

  private ephemeris(message: Message): void {
    const ephemeris = readEphemeris(message, this.context.navigation);
    if (!ephemeris) return;
    if (ephemeris.kind === "glonass" && !Number.isNaN(ephemeris.channel)) {
      this.epochs.channels[ephemeris.satellite] = ephemeris.channel;
    }
    this.context.navigation.ephemeris(ephemeris);
  }

  private position(message: Message): void {
    const [x, y, z] = [34, 74, 114].map((start) => message.longSigned(start, 38) * 0.0001);
    if (x === 0 && y === 0 && z === 0) return;
    const before = this.positionM;
    if (before && Math.hypot(x - before[0], y - before[1], z - before[2]) > OTHER_STATION_M) this.changeStation();
    this.identify("position", message.unsigned(12, 12));
    this.positionM = [x, y, z];
    this.context.position(this.positionM, "declared");
  }

  private descriptor(message: Message): void {
    this.identify("descriptor", message.unsigned(12, 12));
    const [antenna = "", , model = "", firmware = "", serial = ""] = descriptorTexts(message);
    this.context.receiver({ antenna, model, firmware, serial });
  }

  private identify(kind: "measurements" | "position" | "descriptor", station: number): void {
    if ((this.stations.get(kind) ?? station) !== station) this.changeStation();
    this.stations.set(kind, station);
  }

  private changeStation(): void {
    this.epochs.restart();
    this.stations.clear();
    this.positionM = undefined;
    this.context.sink.onStationChange();
  }
}
