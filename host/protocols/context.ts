// What the decoders of one stream's protocols share.

import type { DecoderSink, Notice, ReceiverInfo } from "../model/decoder.js";
import type { DropReason } from "../model/drops.js";
import type { Epoch } from "../model/epoch.js";
import { SYSTEM_LETTERS, signalName, systemOf } from "../model/names.js";
import type { Vector } from "../model/orbits.js";
import { type Broadcasts, createBroadcasts } from "../navigation/broadcasts.js";
import { NavigationRelay } from "../navigation/relay.js";
import type { StreamClock } from "../navigation/stream-clock.js";

/** Two protocols may round one time tag differently. This is well under the interval at 20 Hz. */
const SAME_EPOCH_S = 0.02;
/** RTCM, and GGA's coarse position, take over only after the receiver's own messages have stopped for this long. */
const TAKEOVER_S = 65;
/** The distance from the Earth's centre of anything between a deep mine and a low orbit. */
const MIN_RADIUS_M = 6.3e6;
const MAX_RADIUS_M = 8.4e6;
const MAX_REMEMBERED_NOTICES = 256;

export class StreamContext {
  readonly navigation: NavigationRelay;
  readonly clock: StreamClock;
  readonly broadcasts: Broadcasts;
  epochs = 0;
  private lastProtocol = "";
  /** A view of the last epoch serves until its count of rows changes. */
  private viewed: Epoch | undefined = undefined;
  private view: Float64Array = new Float64Array(0);
  private lastTime = Number.NaN;
  private nativeTime = Number.NaN;
  private preciseFixTime = Number.NaN;
  private readonly said = new Set<string>();

  /** `near` is the user's date, in GPS seconds. */
  constructor(
    readonly sink: DecoderSink,
    readonly near: number | undefined,
  ) {
    this.navigation = new NavigationRelay(sink);
    this.clock = this.navigation.clock;
    this.broadcasts = createBroadcasts(this.navigation);
  }

  /** Whether the receiver's own protocol has given measurements around this time. */
  prefersOwnMessages(time: number): boolean {
    return Math.abs(time - this.nativeTime) < TAKEOVER_S;
  }

  /** Whether an epoch should be handed on: each goes once, and from the receiver's own protocol if possible. */
  admits(protocol: string, time: number, isNative = true): boolean {
    if (isNative) this.nativeTime = time;
    else if (this.prefersOwnMessages(time)) return false;
    const sinceLastS = Math.abs(time - this.lastTime);
    // In another protocol it is the same epoch, and nothing is lost.
    if (protocol !== this.lastProtocol) return !(sinceLastS < SAME_EPOCH_S);
    if (sinceLastS === 0) this.drop("repeated time");
    return sinceLastS !== 0;
  }

  /** Hands on an epoch, unless it is empty. One that a single frame fills may be the sink's own. */
  finishEpoch(protocol: string, epoch: Epoch): void {
    if (epoch.count === 0) return;
    if (epoch !== this.sink.epoch) this.sink.epoch.values.set(this.rowsOf(epoch));
    this.lastProtocol = protocol;
    this.lastTime = epoch.time;
    this.epochs++;
    this.sink.onEpoch();
  }

  private rowsOf(epoch: Epoch): Float64Array {
    const length = epoch.offset(epoch.count);
    if (epoch !== this.viewed || length !== this.view.length) {
      this.viewed = epoch;
      this.view = epoch.values.subarray(0, length);
    }
    return this.view;
  }

  /** Whether a coarse position is the best that the stream has. */
  get wantsCoarseFix(): boolean {
    return !(Math.abs(this.clock.now - this.preciseFixTime) < TAKEOVER_S);
  }

  position(positionM: Vector, kind: "precise" | "coarse" | "declared"): void {
    const radiusM = Math.sqrt(positionM[0] ** 2 + positionM[1] ** 2 + positionM[2] ** 2);
    if (!(radiusM > MIN_RADIUS_M && radiusM < MAX_RADIUS_M)) return;
    if (kind === "precise") this.preciseFixTime = this.clock.now;
    this.sink.onPosition(positionM, kind === "declared" ? "declared" : "fix");
  }

  /** Hands on the members that say something. Receivers fill the others with nothing, or with "Unknown". */
  receiver(info: ReceiverInfo): void {
    const known = Object.entries(info).filter(([, text]) => text !== "" && text.toLowerCase() !== "unknown");
    this.sink.onReceiver(Object.fromEntries(known));
  }

  /** Counts something that is left out: a whole epoch, or what `subject` names. */
  drop(reason: DropReason, subject = ""): void {
    this.sink.onDropped?.(reason, subject, 1);
  }

  dropSignal(reason: DropReason, satellite: number, signal: number): void {
    this.drop(reason, `${SYSTEM_LETTERS[systemOf(satellite)]} ${signalName(signal)}`);
  }

  /** Says something once. */
  notify(kind: Notice["kind"], message: string): void {
    if (this.said.has(message)) return;
    if (this.said.size === MAX_REMEMBERED_NOTICES) this.said.clear();
    this.said.add(message);
    this.sink.onNotice({ kind, message });
  }
}
