// What the decoders of one stream's protocols share.

import { EPOCH_LENGTH } from "../../assembly/contract/layout.js";
import type { DecoderSink, Notice, ReceiverInfo } from "../model/decoder.js";
import { Epoch } from "../model/epoch.js";
import type { Vector } from "../model/orbits.js";
import type { Reporter } from "../navigation/reporter.js";
import type { StreamClock } from "../navigation/stream-clock.js";
import type { FrameCore } from "./framing/core.js";
import type { Protocol } from "./framing/frame.js";

/** Two protocols may round one time tag differently. This is well under the interval at 20 Hz. */
const SAME_EPOCH_S = 0.02;
/** RTCM, and GGA's coarse position, take over only after the receiver's own messages have stopped for this long. */
const TAKEOVER_S = 65;
/** The distance from the Earth's centre of anything between a deep mine and a low orbit. */
const MIN_RADIUS_M = 6.3e6;
const MAX_RADIUS_M = 8.4e6;
const MAX_REMEMBERED_NOTICES = 256;

export class StreamContext {
  readonly clock: StreamClock;
  /** Where the module puts the measurements of UBX and SBF. */
  readonly coreEpoch: Epoch;
  epochs = 0;
  /** Why measurements were left out: the receiver had no date, or it scrambled them. */
  undated = false;
  scrambled = false;
  private lastProtocol: Protocol | undefined = undefined;
  /** A view of the last epoch's rows serves until their count changes. */
  private lastSource: Epoch | undefined = undefined;
  private lastValues: Float64Array = new Float64Array(0);
  private lastTime = Number.NaN;
  private nativeTime = Number.NaN;
  private preciseFixTime = Number.NaN;
  private readonly said = new Set<string>();

  constructor(
    readonly sink: DecoderSink,
    readonly reporter: Reporter,
    readonly core: FrameCore,
  ) {
    this.clock = reporter.clock;
    this.coreEpoch = new Epoch(new Float64Array(core.memory.buffer, core.epochBuffer(), EPOCH_LENGTH));
  }

  /** Whether the receiver's own protocol, UBX or SBF, has given measurements around this time. */
  prefersOwnMessages(time: number): boolean {
    return Math.abs(time - this.nativeTime) < TAKEOVER_S;
  }

  /** Whether an epoch should be handed on: each goes once, and from the receiver's own protocol if possible. */
  admits(protocol: Protocol, time: number): boolean {
    if (protocol === "RTCM" && this.prefersOwnMessages(time)) return false;
    if (protocol !== "RTCM") this.nativeTime = time;
    const sinceLastS = Math.abs(time - this.lastTime);
    return !(protocol === this.lastProtocol ? sinceLastS === 0 : sinceLastS < SAME_EPOCH_S);
  }

  /** Hands on an epoch, unless it is empty. */
  finishEpoch(protocol: Protocol, epoch: Epoch): void {
    if (epoch.count === 0) return;
    const length = epoch.offset(epoch.count);
    if (epoch !== this.lastSource || length !== this.lastValues.length) {
      this.lastSource = epoch;
      this.lastValues = epoch.values.subarray(0, length);
    }
    this.sink.epoch.values.set(this.lastValues);
    this.lastProtocol = protocol;
    this.lastTime = epoch.time;
    this.epochs++;
    this.sink.onEpoch();
  }

  /** Whether NMEA's position is the best that the stream has. */
  get wantsCoarseFix(): boolean {
    return !(Math.abs(this.clock.now - this.preciseFixTime) < TAKEOVER_S);
  }

  position(protocol: Protocol, positionM: Vector): void {
    const radiusM = Math.sqrt(positionM[0] ** 2 + positionM[1] ** 2 + positionM[2] ** 2);
    if (!(radiusM > MIN_RADIUS_M && radiusM < MAX_RADIUS_M)) return;
    if (protocol === "UBX" || protocol === "SBF") this.preciseFixTime = this.clock.now;
    this.sink.onPosition(positionM, protocol === "RTCM" ? "declared" : "fix");
  }

  /** Hands on the members that say something. Receivers fill the others with nothing, or with "Unknown". */
  receiver(info: ReceiverInfo): void {
    const known = Object.entries(info).filter(([, text]) => text !== "" && text.toLowerCase() !== "unknown");
    this.sink.onReceiver(Object.fromEntries(known));
  }

  /** Says something once. */
  notify(kind: Notice["kind"], message: string): void {
    if (this.said.has(message)) return;
    if (this.said.size === MAX_REMEMBERED_NOTICES) this.said.clear();
    this.said.add(message);
    this.sink.onNotice({ kind, message });
  }
}
