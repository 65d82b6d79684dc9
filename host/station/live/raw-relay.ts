// Passes the receiver's measurement and orbit frames on to the `raw` topic.
import type { DecoderSink } from "../../model/decoder.js";
import type { Ephemeris } from "../../model/orbits.js";
import type { MqttSink } from "../../outputs/mqtt/sink.js";
import { withNotices } from "../../pipeline/inputs.js";
import type { Pipeline } from "../../pipeline/pipeline.js";
import { ReceiverDecoder } from "../../protocols/decoder.js";
import type { FrameRole } from "../../protocols/framing/frame.js";

/** Long enough for an epoch's frames to share a message. */
const GATHER_MS = 50;
const GATHER_BYTES = 32 << 10;
const ORBITS_GATHER_MS = 1_000;
const ORBITS_AT_MOST_EVERY_MS = 60_000;

export class RawRelay {
  /** For the decoder, in place of the pipeline. */
  readonly sink: DecoderSink;
  private frames: Buffer[] = [];
  private bytes = 0;
  private orbitFrame?: Buffer;
  /**
   * Each satellite's newest whole ephemeris. Receivers send those only when they change, so a hub that joins late
   * needs them retained. Pieces of navigation messages are not kept: satellites repeat them within a minute.
   */
  private readonly orbits = new Map<number, Buffer>();
  private orbitsSentAt = Number.NEGATIVE_INFINITY;
  private timer?: NodeJS.Timeout;
  private orbitsTimer?: NodeJS.Timeout;

  constructor(
    private readonly mqtt: MqttSink,
    private readonly pipeline: Pipeline,
  ) {
    this.sink = {
      ...withNotices(pipeline, (notice) => pipeline.onNotice(notice)),
      onEphemeris: (ephemeris) => this.onEphemeris(ephemeris),
    };
  }

  readonly onFrame = (frame: Uint8Array, role: FrameRole): void => {
    this.orbitFrame = undefined;
    if (role === "other") return;
    const copy = Buffer.from(frame);
    if (role === "orbit") this.orbitFrame = copy;
    this.frames.push(copy);
    this.bytes += copy.length;
    if (this.bytes >= GATHER_BYTES) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), GATHER_MS);
  };

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.bytes > 0) this.mqtt.writeRaw(Buffer.concat(this.frames));
    this.frames = [];
    this.bytes = 0;
  }

  private onEphemeris(ephemeris: Ephemeris): void {
    this.pipeline.onEphemeris(ephemeris);
    if (!this.orbitFrame || !this.isWhole(this.orbitFrame, ephemeris.toe)) return;
    this.orbits.set(ephemeris.satellite, this.orbitFrame);
    const waitMs = Math.max(ORBITS_GATHER_MS, this.orbitsSentAt + ORBITS_AT_MOST_EVERY_MS - performance.now());
    this.orbitsTimer ??= setTimeout(() => this.sendOrbits(), waitMs).unref();
  }

  /** Whether a decoder that has seen nothing else gets an ephemeris from this frame. */
  private isWhole(frame: Buffer, near: number): boolean {
    let found = false;
    const onEphemeris = () => {
      found = true;
    };
    const decoder = new ReceiverDecoder({ ...this.sink, onEphemeris, onNotice: () => {} }, { near });
    decoder.push(frame);
    return found;
  }

  private sendOrbits(): void {
    this.orbitsTimer = undefined;
    this.orbitsSentAt = performance.now();
    this.mqtt.setRawOrbits(Buffer.concat([...this.orbits.values()]));
  }
}
