// The GLONASS navigation message on L1OF and L2OF (GLONASS ICD 5.1, 4.4 and 4.7).
import { SATELLITES } from "../../assembly/contract/constellations.js";
import type { GlonassEphemeris, Vector } from "../model/orbits.js";
import { DAY_S, nearestTime } from "../model/time.js";
import { signMagnitudeBits, unsignedBits } from "./bits.js";
import { PAGE_BITS, PageSets } from "./page-set.js";
import type { NavigationRelay } from "./relay.js";
import { firstBits, parity } from "./words.js";

/** GLONASS time is Moscow time. */
export const GLONASS_OFFSET_S = 3 * 3600;
export const TB_UNIT_S = 900;

const STRING_BITS = 85;
const CHECK_BITS = 8;
const EPHEMERIS_STRINGS = 4;
const UPDATE_INTERVAL_S = 1800;
/** Covers the leap seconds, a frame's length, and a clock that is set only every 30 s. */
const UPDATE_MARGIN_S = 90;
/** Without the check bits, and in the first string without the time of the frame. */
const STEADY = firstBits(STRING_BITS - CHECK_BITS);
const STEADY_FIRST = STEADY.with(0, 0xff8007ff);

/** For each of the seven Hamming checks, and last for the parity of the whole string, its bits in the three words. */
const CHECKS = Array.from({ length: CHECK_BITS }, (_, check) => {
  const mask = new Int32Array(3);
  // The ICD numbers a string's bits from its end. Data bits take the code's positions that are no power of two.
  for (let bit = 1, position = 2; bit <= STRING_BITS; bit++) {
    if (bit > CHECK_BITS) position += (position & (position + 1)) === 0 ? 2 : 1;
    const covered = check === CHECK_BITS - 1 || (bit > CHECK_BITS ? (position & (1 << check)) > 0 : bit === check + 1);
    const place = STRING_BITS - bit;
    if (covered) mask[place >> 5] |= 1 << (~place & 31);
  }
  return mask;
});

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
export function glonassTime(secondsOfDay: number, navigation: NavigationRelay): number {
  const now = navigation.clock.now;
  return nearestTime(secondsOfDay - GLONASS_OFFSET_S + navigation.leapSecondsAt(now), DAY_S, now);
}

function readGlonassStrings(
  satellite: number,
  channel: number,
  bytes: Uint8Array,
  navigation: NavigationRelay,
): GlonassEphemeris {
  const [second, third, fourth] = [PAGE_BITS, 2 * PAGE_BITS, 3 * PAGE_BITS];
  const frameStartS = unsignedBits(bytes, 9, 5) * 3600 + unsignedBits(bytes, 14, 7) * 30;
  return {
    kind: "glonass",
    satellite,
    channel,
    toe: glonassTime(unsignedBits(bytes, second + 9, 7) * TB_UNIT_S, navigation),
    sentAt: glonassTime(frameStartS, navigation),
    health: unsignedBits(bytes, second + 5, 1),
    ageDays: unsignedBits(bytes, fourth + 32, 5),
    ...readMotion(bytes, [21, second + 21, third + 21], 29, 24),
    clockBiasS: 0 - signMagnitudeBits(bytes, fourth + 5, 22) * 2 ** -30,
    gamma: signMagnitudeBits(bytes, third + 6, 11) * 2 ** -40,
    groupDelay1S: signMagnitudeBits(bytes, fourth + 27, 5) * 2 ** -30,
  };
}

function hasParity(words: Int32Array): boolean {
  return CHECKS.every((mask) => parity((words[0] & mask[0]) ^ (words[1] & mask[1]) ^ (words[2] & mask[2])) === 0);
}

export class GlonassMessage {
  private readonly sets: PageSets;
  private readonly lastNumbers = new Int32Array(SATELLITES);
  private readonly batches = new Int32Array(SATELLITES);
  private runs = 0;

  constructor(private readonly navigation: NavigationRelay) {
    this.sets = new PageSets(navigation.clock, [STEADY_FIRST, STEADY, STEADY, STEADY]);
  }

  /** The 85 bits of a string. */
  read(satellite: number, words: Int32Array, channel: number): void {
    const number = words[0] >>> 27;
    // A receiver that tracks both bands gives each string twice.
    const step = number - this.lastNumbers[satellite];
    if (step !== 0 && step !== 1) this.batches[satellite] = this.nextBatch();
    this.lastNumbers[satellite] = number;
    if (number < 1 || number > EPHEMERIS_STRINGS || Number.isNaN(channel)) return;

    const set = this.sets.hear(satellite);
    if ((!set.changed && set.holds(number - 1, words)) || !hasParity(words)) return;
    set.keepUnnumbered(number - 1, words, this.batches[satellite]);
    this.report(satellite, channel, set.takeIfComplete(32));
  }

  private report(satellite: number, channel: number, bytes: Uint8Array | undefined): void {
    const { navigation } = this;
    if (bytes)
      navigation.ephemerisOnceDated(satellite, () => readGlonassStrings(satellite, channel, bytes, navigation));
  }

  /**
   * Strings carry neither an issue number nor a time. They belong together if they come in one unbroken run, or well
   * within one of the half hours for which an ephemeris is sent.
   */
  private nextBatch(): number {
    const { now } = this.navigation.clock;
    const halfHour = Math.floor((now - UPDATE_MARGIN_S) / UPDATE_INTERVAL_S);
    return halfHour === Math.floor((now + UPDATE_MARGIN_S) / UPDATE_INTERVAL_S) ? halfHour : -++this.runs;
  }
}
