// Feeds logged files to a pipeline as one stream.
import { createFileDecoder } from "../files/decoders.js";
import { decodeInput, type Input } from "../files/input.js";
import type { Decoder, DecoderSink } from "../model/decoder.js";
import { InputError } from "../model/errors.js";
import { naming, withNotices } from "../pipeline/inputs.js";
import type { Pipeline } from "../pipeline/pipeline.js";
import type { ReceiverDecoder } from "../protocols/decoder.js";

export interface FeedOptions {
  /** GPS seconds near the start, for RTCM that carries no date. */
  near?: number;
  /** The most bytes to decode in one step. Small steps let the caller keep pace with the epochs. */
  stepBytes?: number;
}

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

async function captureDecoder(sink: DecoderSink, { near }: FeedOptions): Promise<ReceiverDecoder> {
  return new (await import("../protocols/decoder.js")).ReceiverDecoder(sink, { near });
}

/** Pauses after each step, so that the caller can wait for its outputs. Throws if no TEC came of the files. */
export async function* feedPipeline(
  inputs: readonly Input[],
  pipeline: Pipeline,
  options: FeedOptions = {},
): AsyncGenerator<void> {
  let current = inputs[0];
  const onNotice = naming(
    () => current.name,
    (notice) => pipeline.onNotice(notice),
  );
  const sink = withNotices(pipeline, onNotice);
  const silent: string[] = [];
  let carried: ReceiverDecoder | undefined;
  for (const [index, input] of inputs.entries()) {
    current = input;
    carried?.nextFile();
    const capture: ReceiverDecoder | undefined =
      input.kind === "capture" ? (carried ?? (await captureDecoder(sink, options))) : undefined;
    const decoder = capture ?? createFileDecoder(input.kind, sink);
    carried = inputs[index + 1]?.kind === "capture" ? capture : undefined;
    const stepped = options.stepBytes ? inSteps(input, options.stepBytes) : input;
    yield* decodeInput(stepped, carried ? unending(decoder) : decoder, onNotice);
    const cause = carried ? undefined : decoder.explainNoEpochs();
    if (cause) silent.push(`${input.name}: ${cause}`);
  }
  if (pipeline.epochs === 0) throw new InputError(silent[0] ?? `${current.name} holds no measurements`);
  for (const message of silent) pipeline.onNotice({ kind: "advice", message });
  const cause = pipeline.explainNoTec();
  if (cause) throw new InputError(`no TEC came of ${inputs.length > 1 ? "these files" : current.name}: ${cause}`);
}
