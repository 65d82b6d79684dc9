// What a file holds, from no more than its beginning.

import { createFileDecoder, isOrbitKind } from "../files/decoders.js";
import { decodeInput, type Input, openInputs } from "../files/input.js";
import { type Kind, wrongKindMessage } from "../files/kind.js";
import { isBinary } from "../files/text.js";
import type { DecoderSink, PositionOrigin, ReceiverInfo } from "../model/decoder.js";
import { Epoch } from "../model/epoch.js";
import { messageOf } from "../model/errors.js";
import { systemOf } from "../model/names.js";
import type { Ephemeris, OrbitSample, Vector } from "../model/orbits.js";

/** A file, or one member of a zip file. */
export interface Source {
  path: string;
  name: string;
  size: number;
}

export interface Measurements extends Source {
  role: "measurements";
  start: number;
  marker?: string;
  positionM?: Vector;
}

/** `start` and `end` are of the orbits in its beginning. */
export interface Orbits extends Source {
  role: "orbits";
  precise: boolean;
  /** That of its first orbit. */
  system: number;
  start: number;
  end: number;
}

/** `fault` says why a file that looks like data is of no use. Notes, logs and other products have none. */
export interface Other {
  role: "other";
  name: string;
  fault?: string;
}

export type Finding = Measurements | Orbits | Other;

const BESIDE_THE_POINT: readonly Kind[] = [
  "biases",
  "dcb",
  "ionex",
  "meteorological",
  "clocks",
  "antennas",
  "solution",
  "records",
  "stations",
  "document",
];
const STEP_BYTES = 8192;
const ORBIT_HEAD_BYTES = 65536;
/** A cold receiver sends this much in a quarter of an hour before its first epoch. */
const MOST_HEAD_BYTES = 8 * 2 ** 20;
/** A capture may name its place and marker only some epochs in. */
const CAPTURE_HEAD_EPOCHS = 90;

class Head implements DecoderSink {
  readonly epoch = new Epoch();
  readonly times: number[] = [];
  readonly orbitTimes: number[] = [];
  system?: number;
  marker?: string;
  positionM?: Vector;

  onEpoch(): void {
    this.times.push(this.epoch.time);
  }
  onEphemeris({ toe, satellite }: Ephemeris): void {
    this.system ??= systemOf(satellite);
    this.orbitTimes.push(toe);
  }
  onOrbitSample({ time }: OrbitSample): void {
    this.orbitTimes.push(time);
  }
  onPosition(positionM: Vector, _: PositionOrigin): void {
    if (Math.abs(Math.hypot(...positionM) - 6.37e6) < 5e4) this.positionM = [...positionM];
  }
  onReceiver({ marker }: ReceiverInfo): void {
    this.marker ||= marker;
  }
  onKlobuchar(): void {}
  onLeapSeconds(): void {}
  onStationChange(): void {}
  onNotice(): void {}
}

async function examine(path: string, input: Input, near?: number): Promise<Finding> {
  const { name, kind, size = 0 } = input;
  const isOrbits = isOrbitKind(kind);
  if (!isOrbits && kind !== "capture" && kind !== "observations")
    return {
      role: "other",
      name,
      fault: BESIDE_THE_POINT.includes(kind) ? undefined : wrongKindMessage(input, "measurements"),
    };
  const head = new Head();
  const decoder =
    kind === "capture"
      ? new (await import("../protocols/decoder.js")).ReceiverDecoder(head, { near })
      : createFileDecoder(kind, head);
  let read = 0;
  let binary = false;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of input.chunks) {
      for (let at = 0; at < chunk.length; at += STEP_BYTES, read += STEP_BYTES) {
        const step = chunk.subarray(at, at + STEP_BYTES);
        binary ||= isBinary(step);
        yield step;
      }
    }
  }
  for await (const _ of decodeInput(Object.create(input, { chunks: { value: chunks() } }), decoder, () => {})) {
    const isEnough = isOrbits
      ? read >= ORBIT_HEAD_BYTES && head.orbitTimes.length > 0
      : head.times.length >= (kind === "capture" ? CAPTURE_HEAD_EPOCHS : 1);
    if (isEnough || read >= MOST_HEAD_BYTES) break;
  }
  const { times, orbitTimes, marker, positionM } = head;
  if (times.length > 0) {
    // One stray time tag must not file a capture under another day.
    const start = times.length < 3 || Math.abs(times[0] - times[2]) < 3600 ? times[0] : times[1];
    return { role: "measurements", path, name, size, start, marker, positionM };
  }
  if (isOrbits && orbitTimes.length > 0)
    return {
      role: "orbits",
      path,
      name,
      size,
      precise: kind === "sp3",
      system: head.system ?? 0,
      start: Math.min(...orbitTimes),
      end: Math.max(...orbitTimes),
    };
  const cause = isOrbits
    ? "it holds no orbit of a system that gives TEC"
    : (decoder.explainNoEpochs() ?? "it holds no measurements");
  return { role: "other", name, fault: kind === "capture" && !binary ? undefined : `${name}: ${cause}` };
}

export async function survey(path: string, near?: number): Promise<Finding[]> {
  const failed = (name: string, error: unknown): Other => ({ role: "other", name, fault: messageOf(error) });
  const findings: Finding[] = [];
  try {
    for (const input of await openInputs(path))
      findings.push(await examine(path, input, near).catch((error) => failed(input.name, error)));
  } catch (error) {
    findings.push(failed(path, error));
  }
  return findings;
}
