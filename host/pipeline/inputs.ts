// The files of a replay, sorted by what they hold.
import { basename } from "node:path";
import { createFileDecoder, isOrbitKind } from "../files/decoders.js";
import { decodeWhole, type Input, openInputs } from "../files/input.js";
import { isBiasKind, type Kind, wrongKindMessage } from "../files/kind.js";
import type { CodeBias } from "../model/biases.js";
import type { DecoderSink, Notice } from "../model/decoder.js";
import { InputError } from "../model/errors.js";
import { listed } from "../text/lists.js";
import { FileNotices } from "./file-notices.js";

export interface ReplayInputs {
  /** Captures and observation files, in the order given. */
  measurements: Input[];
  orbits: Input[];
  /** For `readBiasFiles`. */
  biasFiles: Input[];
}

async function openAll(paths: readonly string[]): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const path of paths) inputs.push(...(await openInputs(path)));
  return inputs;
}

/** Opens every file before any is read, so that a wrong one is refused at once. Empty ones among others are skipped. */
export async function openReplayInputs(
  paths: readonly string[],
  onNotice: (notice: Notice) => void,
): Promise<ReplayInputs> {
  const inputs = await openAll(paths);
  if (inputs.length === 0) throw new InputError("no file was given");
  const measurements = inputs.filter(({ kind }) => kind === "capture" || kind === "observations");
  for (const input of inputs.filter((input) => !measurements.includes(input))) {
    const isOfUse = isOrbitKind(input.kind) || isBiasKind(input.kind) || input.kind === "empty";
    if (measurements.length === 0 || !isOfUse) throw new InputError(wrongKindMessage(input, "observations"));
  }
  const empty = inputs.filter(({ kind }) => kind === "empty").map(({ name }) => name);
  if (empty.length > 0) {
    const name = empty.length > 1 ? `each of ${listed(empty)}` : empty[0];
    onNotice({ kind: "damage", message: wrongKindMessage({ name, kind: "empty" }, "observations") });
  }
  const orbits = inputs.filter(({ kind }) => isOrbitKind(kind));
  return { measurements, orbits, biasFiles: inputs.filter(({ kind }) => isBiasKind(kind)) };
}

/** For input that names no marker. */
export function stationNameOf({ name, size }: Input): string {
  return size === undefined ? "stdin" : basename(name).replace(/(?<=.)\.[^.]*?(\.(gz|z|bz2|zip))?$/i, "");
}

/** Of a zip file with several members, those of the wanted kinds are taken. */
async function openHolding(
  paths: readonly string[],
  isWanted: (kind: Kind) => boolean,
  wanted: string,
): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const path of paths) {
    const members = await openInputs(path);
    if (!members.some(({ kind }) => isWanted(kind))) {
      await members[0].close();
      throw new InputError(wrongKindMessage(members[0], wanted));
    }
    inputs.push(...members.filter(({ kind }) => isWanted(kind)));
  }
  return inputs;
}

/** The files of --nav. */
export function openOrbits(paths: readonly string[]): Promise<Input[]> {
  return openHolding(paths, isOrbitKind, "orbits");
}

/** A sink that hands everything to `sink`, but notices to `onNotice`. */
export function withNotices(sink: DecoderSink, onNotice: (notice: Notice) => void): DecoderSink {
  return {
    epoch: sink.epoch,
    onEpoch: () => sink.onEpoch(),
    onEphemeris: (ephemeris) => sink.onEphemeris(ephemeris),
    onOrbitSample: (sample) => sink.onOrbitSample(sample),
    onKlobuchar: (coefficients, time) => sink.onKlobuchar(coefficients, time),
    onLeapSeconds: (count) => sink.onLeapSeconds(count),
    onPosition: (positionM, origin) => sink.onPosition(positionM, origin),
    onReceiver: (info) => sink.onReceiver(info),
    onHealth: (health) => sink.onHealth?.(health),
    onStationChange: () => sink.onStationChange(),
    onDropped: (...drop) => sink.onDropped?.(...drop),
    onHeader: (facts) => sink.onHeader?.(facts),
    onNotice,
  };
}

export async function readOrbits(inputs: readonly Input[], sink: DecoderSink): Promise<void> {
  const notices = new FileNotices((notice) => sink.onNotice(notice));
  for (const input of inputs) {
    await decodeWhole(input, createFileDecoder(input.kind, withNotices(sink, notices.of(input))), notices.of(input));
  }
  notices.close();
}

/** The files of --bias, and those `opened` among the others. */
export async function readBiasFiles(
  paths: readonly string[],
  onNotice: (notice: Notice) => void,
  opened: readonly Input[] = [],
): Promise<CodeBias[]> {
  if (paths.length + opened.length === 0) return [];
  const { readBiases } = await import("../files/biases/read.js");
  const lists: CodeBias[][] = [];
  const notices = new FileNotices(onNotice);
  for (const input of [
    ...(await openHolding(paths, isBiasKind, "code biases (Bias-SINEX, .DCB or IONEX)")),
    ...opened,
  ]) {
    lists.push(await readBiases(input, notices.of(input)));
  }
  notices.close();
  return lists.flat();
}
