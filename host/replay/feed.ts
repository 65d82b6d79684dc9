// Feeds logged files to a pipeline as one stream.
import type { Input } from "../files/input.js";
import type { DecoderSink } from "../model/decoder.js";
import { InputError } from "../model/errors.js";
import { withNotices } from "../pipeline/inputs.js";
import type { Pipeline } from "../pipeline/pipeline.js";
import { FileStream, type StreamOptions } from "./file-stream.js";

export interface FeedOptions extends Omit<StreamOptions, "after"> {
  /** A file's epochs that would take time back are skipped, also where they would fill a gap. */
  forwardOnly?: boolean;
}

/** The pipeline, as the sink of files whose headers bear on its work. */
export function fileSinkOf(pipeline: Pipeline): DecoderSink {
  return {
    ...withNotices(pipeline, (notice) => pipeline.onNotice(notice)),
    onHeader: (facts) => pipeline.diagnosis.onHeader(facts),
  };
}

/** Pauses after each step, so that the caller can wait for its outputs. Throws if no TEC came of the files. */
export async function* feedPipeline(
  inputs: readonly Input[],
  pipeline: Pipeline,
  options: FeedOptions = {},
): AsyncGenerator<void> {
  const after = options.forwardOnly ? pipeline.gpsTime || 0 : undefined;
  const stream = new FileStream(inputs, fileSinkOf(pipeline), { ...options, after });
  yield* stream.steps();
  if (pipeline.epochs === 0) {
    const { name = inputs[0].name, cause = "it holds no measurements" } = stream.silent[0] ?? {};
    throw new InputError(`${name}: ${cause}`);
  }
  for (const { name, cause } of stream.silent) stream.notices.add(name, { kind: "advice", message: cause });
  stream.notices.close();
  const cause = pipeline.explainNoTec();
  if (cause) throw new InputError(`no TEC came of ${inputs.length > 1 ? "these files" : inputs[0].name}: ${cause}`);
}
