// The coordinates of the stations for which the list says `header`.
import type { PositionOrigin } from "../../model/decoder.js";
import { InputError } from "../../model/errors.js";
import type { Vector } from "../../model/orbits.js";
import { openReplayInputs } from "../../pipeline/inputs.js";
import { Pipeline } from "../../pipeline/pipeline.js";
import { feedPipeline } from "../../replay/feed.js";
import type { ListedStation } from "./stations.js";

/** RINEX gives the position before its first epoch; RTCM repeats it every few seconds. */
const MOST_EPOCHS = 300;
const STEP_BYTES = 16384;

/** Listens for a declared position, and processes nothing. */
class PositionListener extends Pipeline {
  declaredM?: Vector;
  passed = 0;

  constructor() {
    super({ trackingOnly: true }, { write: () => {} });
  }

  override onEpoch(): void {
    this.passed++;
  }

  override onPosition(positionM: Vector, origin: PositionOrigin): void {
    if (origin === "declared") this.declaredM ??= positionM;
  }
}

async function declaredIn(path: string, near?: number): Promise<Vector> {
  const { measurements, orbits } = await openReplayInputs([path], () => {});
  const listener = new PositionListener();
  try {
    for await (const _ of feedPipeline(measurements, listener, { near, stepBytes: STEP_BYTES })) {
      if (listener.declaredM || listener.passed > MOST_EPOCHS) break;
    }
  } catch (error) {
    // A short file ends with the complaint that it gave no TEC, since none was asked of it.
    if (!(error instanceof InputError) || listener.passed === 0) throw error;
  } finally {
    await Promise.all([...measurements, ...orbits].map((input) => input.close()));
  }
  if (listener.declaredM) return listener.declaredM;
  throw new InputError(`${path} states no usable position in a RINEX header or an RTCM message; give x, y and z`);
}

/** Fills in `positionM` where it is `approximate`. `near` dates RTCM. */
export async function withHeaderPositions(listed: readonly ListedStation[], near?: number): Promise<ListedStation[]> {
  const stations: ListedStation[] = [];
  for (const station of listed) {
    try {
      stations.push(
        station.approximate ? { ...station, positionM: await declaredIn(station.source.address, near) } : station,
      );
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${station.place}: ${error.message}`) : error;
    }
  }
  return stations;
}
