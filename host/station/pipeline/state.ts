// What a station keeps across restarts, and whether it still belongs to the receiver at hand.
import type { Learned } from "../../core/learned.js";
import type { ReceiverInfo } from "../../model/decoder.js";
import type { Ephemeris, Klobuchar } from "../../model/orbits.js";

export interface StationState {
  receiver: ReceiverInfo;
  calibration: Learned;
  ephemerides: Ephemeris[];
  klobuchar?: Klobuchar;
  /** GPS minus UTC as last broadcast; 0 if it never was. */
  leapSeconds: number;
}

/** Checks the outline only: the file's checksum guards the rest. */
export function checkedState(data: unknown): StationState {
  const state = (data ?? {}) as Partial<StationState>;
  if (
    !state.receiver ||
    !state.calibration ||
    !Array.isArray(state.ephemerides) ||
    !Number.isInteger(state.leapSeconds)
  ) {
    throw new TypeError("it is not a station's state");
  }
  return state as StationState;
}

/** Says what changed, if hardware that has a part in the biases did. */
export function changeOfReceiver(before: ReceiverInfo, now: ReceiverInfo): string | undefined {
  const differs = (name: keyof ReceiverInfo, length?: number): boolean => {
    const [was, is] = [before, now].map((info) => info[name]?.replace(/\s/g, "").slice(0, length).toUpperCase());
    return Boolean(was && is && was !== is);
  };
  // A station's short and long names share their first four characters.
  if (differs("marker", 4)) return `the station changed from ${before.marker} to ${now.marker}`;
  if (differs("model")) return `the receiver changed from ${before.model} to ${now.model}`;
  if (differs("serial")) return `the receiver's serial number changed from ${before.serial} to ${now.serial}`;
  return differs("antenna") ? `the antenna changed from ${before.antenna} to ${now.antenna}` : undefined;
}
