// Feeds a stream's files to a pipeline. A file that fails costs only what is left of it.
import { InputError, messageOf } from "../model/errors.js";
import type { Pipeline } from "../pipeline/pipeline.js";
import { feedPipeline, fileSinkOf } from "../replay/feed.js";
import { ScratchError } from "../storage/scratch.js";
import { reopen, withChunks } from "./inputs.js";
import type { Stream } from "./job.js";
import type { LaneListener, OpenFile } from "./lane.js";
import { Merge } from "./merge.js";
import { OrbitSupply } from "./orbit-supply.js";

export interface StreamListener extends Omit<LaneListener, "onDropped"> {
  onProgress(gpsTime: number): void;
}

export class StreamReader {
  private readonly orbits: OrbitSupply;

  constructor(
    private readonly stream: Stream,
    private readonly pipeline: Pipeline,
    private readonly listener: StreamListener,
  ) {
    this.orbits = new OrbitSupply(stream.orbits, pipeline);
  }

  async read(near?: number): Promise<void> {
    const files: OpenFile[] = [];
    for (const file of this.stream.files) {
      await reopen(file).then(
        (input) => files.push({ file, input }),
        (error) => this.listener.onFault(file, messageOf(error)),
      );
    }
    if (files.every(({ input }) => input.kind === "observations")) await this.merge(files);
    else await this.readInTurn(files, near);
    this.pipeline.finish();
  }

  private async merge(files: OpenFile[]): Promise<void> {
    const { pipeline, listener } = this;
    for await (const time of new Merge(files, fileSinkOf(pipeline), {
      ...listener,
      onDropped: pipeline.onDropped,
    }).steps()) {
      await this.orbits.reach(time);
      listener.onProgress(time);
    }
  }

  /** A capture goes on where the one before it was cut, even within a frame. */
  private async readInTurn(files: OpenFile[], near?: number): Promise<void> {
    const { pipeline, orbits, listener } = this;
    let current = 0;
    const inputs = files.map(({ file, input }, index) =>
      withChunks(input, () => {
        current = index;
        return orbits.reach(file.start);
      }),
    );
    for (; current < inputs.length; current++) {
      try {
        for await (const _ of feedPipeline(inputs.slice(current), pipeline, { near, forwardOnly: true })) {
          await orbits.reach(pipeline.gpsTime);
          listener.onProgress(pipeline.gpsTime);
        }
      } catch (error) {
        if (!(error instanceof InputError) || error instanceof ScratchError) throw error;
        listener.onFault(files[current].file, error.message);
      }
    }
  }
}
