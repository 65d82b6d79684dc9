import { SATELLITES, SYSTEMS } from "../../../assembly/contract/constellations.js";
import { MAX_RTCM_MESSAGE_BYTES } from "../../../assembly/contract/frame-layout.js";
import { EPOCH_LENGTH } from "../../../assembly/contract/layout.js";
import { Epoch } from "../../model/epoch.js";
import type { StreamContext } from "../context.js";
import type { Header } from "./header.js";
import type { Message } from "./message.js";

/** Tags are whole milliseconds. */
export const SAME_TAG_S = 0.0005;

/** Joins the messages of each epoch, which may be one for each system, several for one, or two kinds for the same. */
export class EpochAssembler {
  /** GLONASS frequency channels by satellite, from whichever message last told. */
  readonly channels: Float64Array;
  /** The frames module adds the rows. */
  private readonly epoch: Epoch;
  private readonly msmBytes: Uint8Array;
  private serial = 0;
  /** The most detailed kind of message for each system, and the last epoch in which it came. */
  private readonly details = new Uint8Array(SYSTEMS);
  private readonly detailSeenIn = new Int32Array(SYSTEMS);
  private isOpen = false;
  private closedBy = 0;
  /** Message types that have claimed to be an epoch's last when they were not. */
  private readonly falseClosers = new Set<number>();

  constructor(private readonly context: StreamContext) {
    const { core } = context;
    this.channels = new Float64Array(core.memory.buffer, core.rtcmChannelBuffer(), SATELLITES);
    this.msmBytes = new Uint8Array(core.memory.buffer, core.msmBuffer(), MAX_RTCM_MESSAGE_BYTES);
    this.epoch = new Epoch(new Float64Array(core.memory.buffer, core.rtcmEpochBuffer(), EPOCH_LENGTH));
    this.epoch.begin(Number.NaN);
  }

  /** Returns whether the message's observations are wanted. */
  beginMessage({ system, detail }: Header, time: number): boolean {
    if (!(Math.abs(time - this.epoch.time) < SAME_TAG_S)) {
      this.flush();
      this.epoch.begin(time);
      this.serial = (this.serial + 1) | 0;
      this.isOpen = true;
    }
    const { core } = this.context;
    if (detail < this.details[system] && this.serial - this.detailSeenIn[system] <= 1) return false;
    if (this.isOpen && detail > this.details[system] && this.detailSeenIn[system] === this.serial) {
      core.removeRtcmSystem(system);
    }
    this.details[system] = detail;
    this.detailSeenIn[system] = this.serial;
    core.beginRtcmMessage(this.serial, detail, this.isOpen);
    return true;
  }

  addMsm(message: Message, { system, detail }: Header): void {
    this.msmBytes.set(message.bytes);
    this.context.core.readMsm(message.bits, system, detail);
  }

  endMessage({ more }: Header, type: number): void {
    if (this.context.core.takeRtcmLateness()) this.falseClosers.add(this.closedBy);
    if (more || !this.isOpen || this.epoch.count === 0 || this.falseClosers.has(type)) return;
    this.closedBy = type;
    this.flush();
  }

  flush(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    const { context, epoch } = this;
    if (epoch.count > 0 && context.admits("RTCM", epoch.time)) context.finishEpoch("RTCM", epoch);
  }

  /** Hands on what there is, and forgets which messages the station sends. */
  restart(): void {
    this.flush();
    this.details.fill(0);
    this.falseClosers.clear();
    this.epoch.begin(Number.NaN);
  }
}
