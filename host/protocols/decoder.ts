import type { Decoder, DecoderSink } from "../model/decoder.js";
import { PageListener } from "../navigation/broadcasts.js";
import { Reporter } from "../navigation/reporter.js";
import { StreamClock } from "../navigation/stream-clock.js";
import { StreamContext } from "./context.js";
import { explainNoEpochs } from "./explain.js";
import { Census, type FrameCount } from "./framing/census.js";
import { DamageLog } from "./framing/damage-log.js";
import { type Frame, type FrameRole, frameBytes } from "./framing/frame.js";
import { type ScanListener, Scanner } from "./framing/scanner.js";
import { GGA, ggaPosition } from "./nmea/gga.js";
import { RtcmDecoder } from "./rtcm/decoder.js";
import { SbfDecoder } from "./sbf/decoder.js";
import { UbxDecoder } from "./ubx/decoder.js";

export interface ReceiverOptions {
  /** GPS seconds within three days of the start, for RTCM that carries no date. */
  near?: number;
  /** Sees each sound frame before it is decoded. The bytes are overwritten once this returns. */
  onFrame?(frame: Uint8Array, role: FrameRole): void;
}

export interface ReceiverStatistics {
  bytes: number;
  /** In damaged stretches. Plain text between frames is not counted. */
  skippedBytes: number;
  textBytes: number;
  damagedStretches: number;
  badChecksums: number;
  epochs: number;
  frames: FrameCount[];
}

/** Decodes a receiver's stream: UBX, SBF, RTCM 3, NMEA and plain text, in any mixture. */
export class ReceiverDecoder implements Decoder {
  private readonly context: StreamContext;
  private readonly scanner: Scanner;
  private readonly damage: DamageLog;
  private readonly census: Census;
  private readonly ubx: UbxDecoder;
  private readonly sbf: SbfDecoder;
  private readonly rtcm: RtcmDecoder;

  constructor(
    sink: DecoderSink,
    private readonly options: ReceiverOptions = {},
  ) {
    const reporter = new Reporter(sink, new StreamClock((now, tagged) => core.setClock(now, tagged)));
    this.damage = new DamageLog((notice) => sink.onNotice(notice));
    const listener: ScanListener = {
      onFrame: (frame) => this.decode(frame),
      onDamage: (damage) => this.damage.add(damage),
      skipsPages: () => !options.onFrame && !this.sbf.measurements.waiting,
    };
    this.scanner = new Scanner(listener, new PageListener(reporter));
    const { core } = this.scanner;
    this.context = new StreamContext(sink, reporter, core);
    this.census = new Census(core);
    this.ubx = new UbxDecoder(this.context);
    this.sbf = new SbfDecoder(this.context);
    this.rtcm = new RtcmDecoder(this.context, options.near);
  }

  get statistics(): ReceiverStatistics {
    const { bytes, skippedBytes, textBytes, badChecksums } = this.scanner;
    return {
      bytes,
      skippedBytes,
      textBytes,
      damagedStretches: this.damage.stretches,
      badChecksums,
      epochs: this.context.epochs,
      frames: this.census.list(),
    };
  }

  push(chunk: Uint8Array): void {
    this.scanner.push(chunk);
  }

  /** The stream goes on in another file: damage is placed from the start of that. */
  nextFile(): void {
    this.damage.origin = this.scanner.bytes;
  }

  end(): void {
    this.scanner.end();
    this.sbf.measurements.flush();
    this.rtcm.end();
    this.damage.end();
  }

  explainNoEpochs(): string | undefined {
    if (this.context.epochs > 0) return undefined;
    const { bytes, textBytes, badChecksums } = this.scanner;
    const { undated, scrambled } = this.context;
    return explainNoEpochs({
      census: this.census,
      bytes,
      textBytes,
      badChecksums,
      undated,
      scrambled,
      rtcmLacksDate: this.rtcm.lacksDate,
    });
  }

  private decode(frame: Frame): void {
    this.options.onFrame?.(frameBytes(frame), this.roleOf(frame));
    if (frame.protocol === "SBF") {
      this.sbf.decode(frame);
      return;
    }
    // An SBF epoch that still waits goes first, and frees the buffer that it shares with UBX.
    this.sbf.measurements.flush();
    if (frame.protocol === "UBX") this.ubx.decode(frame);
    else if (frame.protocol === "RTCM") this.rtcm.decode(frame);
    else if (frame.type === GGA && this.context.wantsCoarseFix) {
      const positionM = ggaPosition(frame);
      if (positionM) this.context.position("NMEA", positionM);
    }
  }

  private roleOf({ protocol, type }: Frame): FrameRole {
    if (protocol === "UBX") return this.ubx.roleOf(type);
    if (protocol === "RTCM") return this.rtcm.roleOf(type);
    return protocol === "SBF" ? this.sbf.roleOf(type) : "other";
  }
}
