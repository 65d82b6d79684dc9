import type { Decoder, DecoderSink } from "../model/decoder.js";
import { StreamContext } from "./context.js";
import { Census, type FrameCount } from "./framing/census.js";
import { DamageLog } from "./framing/damage-log.js";
import { type Frame, type FrameRole, type Framing, frameBytes } from "./framing/frame.js";
import { Scanner } from "./framing/scanner.js";
import type { ProtocolDecoder } from "./protocol.js";
import { alternatives, PROTOCOLS } from "./registry.js";

export interface ReceiverOptions {
  /** GPS seconds within three days of the start, for RTCM that carries no date. */
  near?: number;
  /** Sees each sound frame before it is decoded, with `ProtocolDecoder.tagS`. The bytes are overwritten once this returns. */
  onFrame?(frame: Uint8Array, role: FrameRole, tagS: number | undefined): void;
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

/** A protocol that the stream has shown. */
interface Reader {
  protocol: Framing;
  decoder: ProtocolDecoder;
  census: Census;
}

/** Decodes a receiver's stream: the registry's protocols and plain text, in any mixture. */
export class ReceiverDecoder implements Decoder {
  private readonly context: StreamContext;
  private readonly scanner: Scanner;
  private readonly damage: DamageLog;
  /** In the registry's order, with holes. */
  private readonly readers: Reader[] = [];
  private current: Reader | undefined = undefined;

  constructor(
    sink: DecoderSink,
    private readonly options: ReceiverOptions = {},
  ) {
    this.context = new StreamContext(sink, options.near);
    this.damage = new DamageLog((notice) => sink.onNotice(notice));
    this.scanner = new Scanner({ onFrame: (frame) => this.decode(frame), onDamage: (gap) => this.damage.add(gap) });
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
      frames: this.readers.flatMap(({ census }) => census.list()),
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
    this.current?.decoder.interrupt?.();
    for (const reader of this.readers) reader?.decoder.end?.();
    this.damage.end();
  }

  explainNoEpochs(): string | undefined {
    if (this.context.epochs > 0) return undefined;
    const causes = this.readers.flatMap(({ decoder, census }) =>
      decoder.explainNoEpochs((type) => census.counts[type]),
    );
    if (causes.length > 0) return (causes.find(({ hadMeasurements }) => hadMeasurements) ?? causes[0]).message;
    const { bytes, textBytes, badChecksums } = this.scanner;
    const binary = PROTOCOLS.filter(({ isText }) => !isText).map(({ title }) => title);
    if (bytes === 0) return "no bytes came";
    if (textBytes === bytes) {
      return `this is plain text, but not RINEX, SP3 or NMEA; give a receiver's binary log (${binary.join(", ")}) or a RINEX file`;
    }
    const damaged = badChecksums > 0 ? ` (${badChecksums} had a bad checksum)` : "";
    return `${bytes} bytes hold no sound ${alternatives(binary)} frame${damaged}; check the baud rate, and that the log was saved as binary and not as text`;
  }

  private decode(frame: Frame): void {
    const { protocol, type } = frame;
    const reader = this.current?.protocol === protocol ? this.current : this.switchTo(protocol);
    this.options.onFrame?.(frameBytes(frame), protocol.roleOf(type), reader.decoder.tagS?.(frame));
    reader.census.add(type);
    reader.decoder.decode(frame);
  }

  private switchTo(protocol: Framing): Reader {
    this.current?.decoder.interrupt?.();
    const place = (PROTOCOLS as Framing[]).indexOf(protocol);
    this.readers[place] ??= {
      protocol,
      decoder: PROTOCOLS[place].createDecoder(this.context),
      census: new Census(protocol),
    };
    this.current = this.readers[place];
    return this.current;
  }
}
