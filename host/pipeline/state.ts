// What a station keeps across restarts, and whether it still belongs to the receiver at hand.
import type { Learned } from "../core/learned.js";
import type { ReceiverInfo } from "../model/decoder.js";
import type { Ephemeris, Klobuchar } from "../model/orbits.js";

export interface StationState {
  receiver: ReceiverInfo;
  calibration: Learned;
  ephemerides: Ephemeris[];
  klobuchar?: Klobuchar;
  /** GPS minus UTC as last broadcast; 0 if it never was. */
  leapSeconds: number;
}

function isNumbers(list: unknown, length: number): boolean {
  return Array.isArray(list) && list.length === length && list.every(Number.isFinite);
}

function isEphemeris(orbit: Ephemeris): boolean {
  if (!isNumbers([orbit.satellite, orbit.toe], 2)) return false;
  if (orbit.kind === "glonass")
    return [orbit.positionM, orbit.velocityMps, orbit.accelerationMps2].every((vector) => isNumbers(vector, 3));
  return (
    orbit.kind === "kepler" &&
    Object.entries(orbit).every(([name, value]) => name === "kind" || name === "message" || Number.isFinite(value ?? 0))
  );
}

/** Throws now for whatever would fail later, at every start. The core checks the calibration as it takes it in. */
export function checkedState(data: unknown): StationState {
  const state = data as StationState;
  const { receiver, ephemerides, klobuchar, leapSeconds } = state;
  const sound =
    Object.values(receiver).every((text) => typeof text === "string") &&
    ephemerides.every(isEphemeris) &&
    (!klobuchar || (isNumbers(klobuchar.alpha, 4) && isNumbers(klobuchar.beta, 4))) &&
    Number.isInteger(leapSeconds);
  if (!sound) throw new TypeError("it is not a station's state");
  return state;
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
