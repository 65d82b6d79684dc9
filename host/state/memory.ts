// What a pipeline has learned, kept in the state folder's state.json.
import type { Pipeline } from "../pipeline/pipeline.js";
import type { StateFile } from "./file.js";
import type { StateFolder } from "./folder.js";

/** Of `Pipeline.exportState()`; docs/stored-formats.md. */
const STATE_VERSION = 1;

export function stateFileOf(folder: StateFolder): StateFile {
  return folder.file("state", STATE_VERSION);
}

export class PipelineMemory {
  readonly file: StateFile;
  /** The text of the state that the pipeline began with, if it had one. */
  startingState?: string;
  private savedEpochs = 0;
  private isNew = true;

  constructor(
    folder: StateFolder,
    private readonly pipeline: Pipeline,
  ) {
    this.file = stateFileOf(folder);
  }

  /** Without a stored time, arc numbers would start over after a power cut. So a first state is saved at once. */
  get needsFirstSave(): boolean {
    return this.isNew && this.pipeline.tecEpochs > this.savedEpochs;
  }

  /** Call it before the pipeline's first epoch. */
  restore(): void {
    this.isNew = !this.file.load((data) => {
      this.pipeline.importState(data);
      this.startingState = this.file.encode(data);
    });
  }

  /** Call it once the pipeline has forgotten its calibration, so that a restart does not bring that back. */
  forget(): Promise<void> {
    this.savedEpochs = this.pipeline.tecEpochs;
    this.isNew = true;
    return this.file.retire();
  }

  /** Resolves to whether the file is up to date. A run without new TEC leaves it as it is. */
  async save(): Promise<boolean> {
    const { tecEpochs } = this.pipeline;
    this.isNew = false;
    if (tecEpochs !== this.savedEpochs && (await this.file.save(this.pipeline.exportState()))) {
      this.savedEpochs = tecEpochs;
    }
    return tecEpochs === this.savedEpochs;
  }
}
