// Files of measurements as one stream: each time once, and never two sites as one station.
import { createFileDecoder } from "../files/decoders.js";
import { decodeInput, type Input } from "../files/input.js";
import type { Decoder, DecoderSink, ReceiverInfo } from "../model/decoder.js";
import type { HeaderFacts } from "../model/header-facts.js";
import type { Vector } from "../model/orbits.js";
import { FileNotices } from "../pipeline/file-notices.js";
import { stationNameOf, withNotices } from "../pipeline/inputs.js";
import { changeOfReceiver } from "../pipeline/state.js";
import type { ReceiverDecoder } from "../protocols/decoder.js";
import { OverlapFilter } from "./overlap.js";

export interface StreamOptions {
  /** GPS seconds near the start, for RTCM that carries no date. */
  near?: number;
  /** The most bytes to decode in one step. Small steps let the caller keep pace with the epochs. */
  stepBytes?: number;
  /** A file's epochs are skipped until they are later than this and than all files before it. */
  after?: number;
}

/** A header's position may be a receiver's fix of that day. */
const SAME_SITE_M = 1000;
/** A fix may be that of a vehicle, which moved on between two files. */
const SAME_FIX_M = 100_000;

function inSteps(input: Input, stepBytes: number): Input {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of input.chunks) {
      for (let at = 0; at < chunk.length; at += stepBytes) yield chunk.subarray(at, at + stepBytes);
    }
  }
  return Object.create(input, { chunks: { value: chunks() } });
}

/** A logger may cut its files in the middle of a frame, so a capture's decoder goes on into the next capture. */
function unending(decoder: Decoder): Decoder {
  return { push: (chunk) => decoder.push(chunk), end: () => {}, explainNoEpochs: () => decoder.explainNoEpochs() };
}

export class FileStream {
  /** The files that gave no epoch, and why. */
  readonly silent: { name: string; cause: string }[] = [];
  readonly notices: FileNotices;
  /** The last decoder of captures, if there was one. */
  capture?: ReceiverDecoder;
  private readonly sink: DecoderSink;
  private readonly overlap: OverlapFilter;
  private current: Input;
  private receiver: ReceiverInfo = {};
  private corrected?: string;
  private positionM?: Vector;
  private awaitsPosition = false;

  constructor(
    private readonly inputs: readonly Input[],
    private readonly target: DecoderSink,
    private readonly options: StreamOptions,
  ) {
    this.current = inputs[0];
    this.notices = new FileNotices((notice) => target.onNotice(notice));
    this.overlap = new OverlapFilter((...drop) => target.onDropped?.(...drop), options.after);
    this.sink = {
      ...withNotices(target, (notice) => this.notices.add(this.current.name, notice)),
      onEpoch: () => {
        if (this.overlap.admits(target.epoch.time)) target.onEpoch();
      },
      onHeader: (facts) => this.onHeader(facts),
      onReceiver: (info) => this.onReceiver(info),
      onPosition: (positionM, origin) => {
        const isFirst = this.awaitsPosition && this.current.kind === "capture";
        if (isFirst) this.compareSite(positionM, origin === "fix" ? SAME_FIX_M : SAME_SITE_M, this.receiver.marker);
        this.positionM = positionM;
        this.awaitsPosition = false;
        target.onPosition(positionM, origin);
      },
      onStationChange: () => this.changeStation(),
    };
  }

  /** Pauses after each step, so that the caller can wait for its outputs. */
  async *steps(): AsyncGenerator<void> {
    const { inputs, sink, options } = this;
    let carried: ReceiverDecoder | undefined;
    for (const [index, input] of inputs.entries()) {
      this.current = input;
      this.awaitsPosition = true;
      carried?.nextFile();
      const capture: ReceiverDecoder | undefined =
        input.kind === "capture" ? (carried ?? (await this.captureDecoder())) : undefined;
      const decoder = capture ?? createFileDecoder(input.kind, sink);
      carried = inputs[index + 1]?.kind === "capture" ? capture : undefined;
      const stepped = options.stepBytes ? inSteps(input, options.stepBytes) : input;
      yield* decodeInput(stepped, carried ? unending(decoder) : decoder, sink.onNotice);
      this.overlap.endFile();
      const cause = carried ? undefined : decoder.explainNoEpochs();
      if (cause) this.silent.push({ name: input.name, cause });
    }
  }

  private async captureDecoder(): Promise<ReceiverDecoder> {
    const { ReceiverDecoder } = await import("../protocols/decoder.js");
    this.capture = new ReceiverDecoder(this.sink, { near: this.options.near });
    return this.capture;
  }

  private onHeader(facts: HeaderFacts): void {
    const { marker, positionM, platform } = facts;
    const isRenamed = changeOfReceiver(this.receiver, { marker }) !== undefined;
    const corrected = `${facts.corrected} ${facts.aligned}`;
    if (positionM && platform === "fixed" && !isRenamed) this.compareSite(positionM, SAME_SITE_M, marker);
    if (this.corrected !== undefined && corrected !== this.corrected && !isRenamed) {
      this.startAnew("its codes carry other corrections than those before it", marker ?? this.receiver.marker);
    }
    this.corrected = corrected;
    this.target.onHeader?.(facts);
  }

  private onReceiver(info: ReceiverInfo): void {
    if (changeOfReceiver(this.receiver, info)) this.forgetStation();
    Object.assign(this.receiver, info);
    this.target.onReceiver(info);
  }

  private compareSite(positionM: Vector, limitM: number, marker?: string): void {
    const distanceM = Math.hypot(...positionM.map((metres, axis) => metres - (this.positionM?.[axis] ?? metres)));
    if (distanceM <= limitM) return;
    const name = marker ?? stationNameOf(this.current);
    this.startAnew(
      `its position is ${(distanceM / 1000).toFixed(0)} km from the one before, so it is another site, named ${name}`,
      name,
    );
  }

  private startAnew(cause: string, marker?: string): void {
    this.sink.onNotice({ kind: "advice", message: `${cause}; arcs and calibration start anew` });
    this.changeStation();
    if (marker !== undefined) this.onReceiver({ marker });
  }

  private changeStation(): void {
    this.forgetStation();
    this.corrected = undefined;
    this.target.onStationChange();
  }

  private forgetStation(): void {
    this.overlap.restart();
    this.receiver = {};
    this.positionM = undefined;
  }
}
