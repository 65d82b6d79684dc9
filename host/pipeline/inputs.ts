// The files of a replay, sorted by what they hold.
import { basename } from "node:path";
import { createFileDecoder, isOrbitKind } from "../files/decoders.js";
import { decodeWhole, type Input, openInputs } from "../files/input.js";
import { isBiasKind, wrongKindMessage } from "../files/kind.js";
import type { CodeBias } from "../model/biases.js";
import type { Decoder, DecoderSink, Notice } from "../model/decoder.js";
import { InputError } from "../model/errors.js";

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
    const message = wrongKindMessage(input, "observations");
    if (measurements.length === 0 || !(isOrbitKind(input.kind) || isBiasKind(input.kind) || input.kind === "empty"))
      throw new InputError(message);
    if (input.kind === "empty") onNotice({ kind: "damage", message });
  }
  const orbits = inputs.filter(({ kind }) => isOrbitKind(kind));
  return { measurements, orbits, biasFiles: inputs.filter(({ kind }) => isBiasKind(kind)) };
}

/** For input that names no marker. */
export function stationNameOf({ name, size }: Input): string {
  return size === undefined ? "stdin" : basename(name).replace(/(?<=.)\.[^.]*?(\.(gz|z|bz2|zip))?$/i, "");
}

/** The files of --nav. Of a zip file with several members, the orbits are taken. */
export async function openOrbits(paths: readonly string[]): Promise<Input[]> {
  const orbits: Input[] = [];
  for (const path of paths) {
    const members = await openInputs(path);
    if (!members.some(({ kind }) => isOrbitKind(kind))) throw new InputError(wrongKindMessage(members[0], "orbits"));
    orbits.push(...members.filter(({ kind }) => isOrbitKind(kind)));
  }
  return orbits;
}

/** Passes a notice on with the name of the file that it is about. */
export function naming(name: () => string, onNotice: (notice: Notice) => void): (notice: Notice) => void {
  return ({ kind, message }) => onNotice({ kind, message: `${name()}: ${message}` });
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
    onNotice,
  };
}

export async function readOrbits(inputs: readonly Input[], sink: DecoderSink): Promise<void> {
  for (const input of inputs) {
    const onNotice = naming(
      () => input.name,
      (notice) => sink.onNotice(notice),
    );
    const decoder: Decoder = createFileDecoder(input.kind, withNotices(sink, onNotice));
    await decodeWhole(input, decoder, onNotice);
  }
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
  for (const input of [...(await openAll(paths)), ...opened]) {
    const onFileNotice = naming(() => input.name, onNotice);
    lists.push(await readBiases(input, onFileNotice));
  }
  return lists.flat();
}
