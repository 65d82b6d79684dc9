// What a pipeline has learned, kept in the state folder's state.json.

import type { Pipeline } from "../pipeline/pipeline.js";
import type { StationState } from "../pipeline/state.js";
import type { StateFile } from "./file.js";
import type { StateFolder } from "./folder.js";

/** Of `Pipeline.exportState()`; docs/stored-formats.md. */
const STATE_VERSION = 1;

/** A live station's usual count of calibrated satellites, which holds for one mask. */
export interface UsualCount {
  sats: number;
  maskDeg: number;
}

export class PipelineMemory {
  readonly file: StateFile;
  /** The text of the state that the pipeline began with, if it had one. */
  startingState?: string;
  hadCalibration = false;
  /** As restored, and as the owner keeps it up to date. */
  usual?: UsualCount;
  private savedEpochs = 0;
  private isNew = true;

  constructor(
    folder: StateFolder,
    private readonly pipeline: Pipeline,
  ) {
    this.file = folder.file("state", STATE_VERSION);
  }

  /** Without a stored time, arc numbers would start over after a power cut. So a first state is saved at once. */
  get needsFirstSave(): boolean {
    return this.isNew && this.pipeline.tecEpochs > this.savedEpochs;
  }

  /** Call it before the pipeline's first epoch. */
  restore(): void {
    this.isNew = !this.file.load((data) => {
      this.pipeline.importState(data);
      const { calibration, usual } = data as StationState & { usual?: UsualCount };
      this.hadCalibration = calibration.states.length > 0;
      this.usual = usual && usual.sats > 0 ? usual : undefined;
      this.startingState = this.file.encode(data);
    });
  }

  /** Call it once the pipeline has forgotten its calibration. What stays, such as the count of arcs, is saved. */
  async forget(): Promise<void> {
    this.savedEpochs = this.pipeline.tecEpochs;
    this.isNew = true;
    this.usual = undefined;
    const state = this.pipeline.exportState();
    await this.file.retire();
    await this.file.save(state);
  }

  /** Resolves to whether the file is up to date. A run without new TEC leaves it as it is. */
  async save(): Promise<boolean> {
    const { tecEpochs } = this.pipeline;
    this.isNew = false;
    if (
      tecEpochs !== this.savedEpochs &&
      (await this.file.save({ ...this.pipeline.exportState(), usual: this.usual }))
    ) {
      this.savedEpochs = tecEpochs;
    }
    return tecEpochs === this.savedEpochs;
  }
}
