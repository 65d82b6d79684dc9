// The GLONASS navigation message on L1OF and L2OF (GLONASS ICD 5.1, 4.4 and 4.7).
import { PAGE_BITS } from "../../assembly/contract/frame-layout.js";
import type { GlonassEphemeris, Vector } from "../model/orbits.js";
import { DAY_S, nearestTime } from "../model/time.js";
import { signMagnitudeBits, unsignedBits } from "./bits.js";
import type { Reporter } from "./reporter.js";

/** GLONASS time is Moscow time. */
export const GLONASS_OFFSET_S = 3 * 3600;
export const TB_UNIT_S = 900;

/** Position, velocity and acceleration, which strings and RTCM both give axis by axis from these bits on. */
export function readMotion(bytes: Uint8Array, axisStarts: Vector, positionAt: number, accelerationAt: number) {
  const vector = (offset: number, length: number, power: number): Vector => {
    const [x, y, z] = axisStarts.map((start) => signMagnitudeBits(bytes, start + offset, length) * 2 ** power * 1000);
    return [x, y, z];
  };
  return {
    positionM: vector(positionAt, 27, -11),
    velocityMps: vector(0, 24, -20),
    accelerationMps2: vector(accelerationAt, 5, -30),
  };
}

/** A time of the Moscow day as the GPS time nearest to the stream's. */
export function glonassTime(secondsOfDay: number, reporter: Reporter): number {
  const now = reporter.clock.now;
  return nearestTime(secondsOfDay - GLONASS_OFFSET_S + reporter.leapSecondsAt(now), DAY_S, now);
}

export function readGlonassStrings(
  satellite: number,
  channel: number,
  bytes: Uint8Array,
  reporter: Reporter,
): GlonassEphemeris {
  const [second, third, fourth] = [PAGE_BITS, 2 * PAGE_BITS, 3 * PAGE_BITS];
  const frameStartS = unsignedBits(bytes, 9, 5) * 3600 + unsignedBits(bytes, 14, 7) * 30;
  return {
    kind: "glonass",
    satellite,
    channel,
    toe: glonassTime(unsignedBits(bytes, second + 9, 7) * TB_UNIT_S, reporter),
    sentAt: glonassTime(frameStartS, reporter),
    health: unsignedBits(bytes, second + 5, 1),
    ageDays: unsignedBits(bytes, fourth + 32, 5),
    ...readMotion(bytes, [21, second + 21, third + 21], 29, 24),
    clockBiasS: 0 - signMagnitudeBits(bytes, fourth + 5, 22) * 2 ** -30,
    gamma: signMagnitudeBits(bytes, third + 6, 11) * 2 ** -40,
    groupDelay1S: signMagnitudeBits(bytes, fourth + 27, 5) * 2 ** -30,
  };
}
