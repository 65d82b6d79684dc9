// Feeds a stream's files to a pipeline. A file that fails costs only what is left of it.
import type { Input } from "../files/input.js";
import { InputError, messageOf } from "../model/errors.js";
import type { Pipeline } from "../pipeline/pipeline.js";
import { feedPipeline } from "../replay/feed.js";
import { ScratchError } from "../storage/scratch.js";
import type { Stream } from "./job.js";
import { OrbitSupply } from "./orbit-supply.js";
import { type Measurements, reopen } from "./survey.js";

export interface StreamListener {
  onFile(file: Measurements): void;
  /** Of the file that was announced last. */
  onFault(message: string): void;
  onProgress(gpsTime: number): void;
}

export async function readStream(
  stream: Stream,
  pipeline: Pipeline,
  near: number | undefined,
  listener: StreamListener,
): Promise<void> {
  const orbits = new OrbitSupply(stream.orbits, pipeline);
  const inputs: Input[] = [];
  let begun = 0;
  for (const file of stream.files) {
    const place = inputs.length;
    async function* chunksOf(input: Input): AsyncGenerator<Uint8Array> {
      begun = place + 1;
      listener.onFile(file);
      await orbits.reach(file.start);
      yield* input.chunks;
    }
    try {
      const input = await reopen(file);
      inputs.push(Object.create(input, { chunks: { value: { [Symbol.asyncIterator]: () => chunksOf(input) } } }));
    } catch (error) {
      listener.onFile(file);
      listener.onFault(messageOf(error));
    }
  }
  for (let first = 0; first < inputs.length; first = Math.max(begun, first + 1)) {
    try {
      for await (const _ of feedPipeline(inputs.slice(first), pipeline, { near, forwardOnly: true })) {
        await orbits.reach(pipeline.gpsTime);
        listener.onProgress(pipeline.gpsTime);
      }
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof ScratchError) throw error;
      listener.onFault(error.message);
    }
  }
  pipeline.finish();
}
