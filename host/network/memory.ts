// The tomography's saved state: the voxels that were lit when the previous run ended.
import { TOMOGRAPHY_STATE_VERSION } from "../core/tomography.js";
import type { StateFile } from "../state/file.js";
import type { StateFolder } from "../state/folder.js";
import { SaveSchedule } from "../station/live/save-schedule.js";
import type { Hub } from "./hub.js";

export class TomographyMemory {
  private readonly file: StateFile;
  private readonly schedule = new SaveSchedule();

  /** Loads the state, so it comes before the first epoch. */
  constructor(
    folder: StateFolder,
    private readonly hub: Hub,
  ) {
    this.file = folder.file("tomography", TOMOGRAPHY_STATE_VERSION);
    this.file.load((data) => {
      if (hub.tomography.importState(data)) return;
      hub.report("advice", `${this.file.path} has other --voxels or --layers, so the tomography starts cold`);
    });
  }

  saveIfDue(): void {
    if (this.schedule.isDue(this.hub.gpsTime)) void this.save();
  }

  async save(): Promise<void> {
    const state = this.hub.tomography.exportState();
    if (state && !Number.isNaN(this.hub.gpsTime)) await this.file.save(state);
  }
}
