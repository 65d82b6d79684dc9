// RTCM's time tags have no week. This finds it in other messages, and never on the host's clock.
import { calendarSeconds, DAY_S, nearestTime, utcToGps, WEEK_S } from "../../model/time.js";
import { GLONASS_OFFSET_S, TB_UNIT_S } from "../../navigation/glonass.js";
import {
  GLONASS_EPHEMERIS,
  GLONASS_EPHEMERIS_BITS,
  GPS_ERA_S,
  MAX_EPHEMERIS_AGE_S,
  statedTime,
} from "./ephemerides.js";
import type { Header } from "./header.js";
import type { Message } from "./message.js";

export const SYSTEM_PARAMETERS = 1013;
export const SYSTEM_PARAMETERS_BITS = 70;

const GPS_EPOCH_MJD = 44244;
/** The middle of the 1024 weeks from 2013, when MSM was published, to 2032. */
const LIKELY_ERA = calendarSeconds(2022, 10, 23);
/** GPS sends an ephemeris from this long before its reference time. */
const LNAV_LEAD_S = 7200;
const MAX_CLUES = 256;
/** So many ephemerides in a row must contradict a date to change it, since one may be old. Message 1013 does alone. */
const VOTES_TO_MOVE = 3;

interface Clue {
  time: number;
  votes: number;
  /** Whether the time is known only modulo 1024 weeks. */
  repeats: boolean;
  /** Whether the time is wrong by a week if the week has changed between it and the sending. */
  sameWeekOnly: boolean;
}

function clueIn(message: Message): Clue | undefined {
  if (message.type === SYSTEM_PARAMETERS && message.bits >= SYSTEM_PARAMETERS_BITS) {
    // The 16 bits of the modified Julian day run out in 2038.
    const day = (message.unsigned(24, 16) - GPS_EPOCH_MJD) & 0xffff;
    const time = utcToGps(day * DAY_S + message.unsigned(40, 17));
    return message.unsigned(24, 16) === 0
      ? undefined
      : { time, votes: VOTES_TO_MOVE, repeats: false, sameWeekOnly: false };
  }
  if (message.type === GLONASS_EPHEMERIS && message.bits >= GLONASS_EPHEMERIS_BITS) {
    const [day, hasEra, era] = [message.unsigned(268, 11), message.unsigned(281, 1), message.unsigned(325, 5)];
    if (day === 0 || hasEra === 0 || era === 0) return undefined;
    const time = calendarSeconds(1992 + 4 * era, 1, day) + message.unsigned(41, 7) * TB_UNIT_S - GLONASS_OFFSET_S;
    return { time, votes: 1, repeats: false, sameWeekOnly: false };
  }
  const stated = statedTime(message);
  // A reference time this early in the week may have been sent, and numbered, in the week before.
  if (!stated || (stated.repeats && stated.time % WEEK_S < LNAV_LEAD_S)) return undefined;
  return { ...stated, votes: 1, sameWeekOnly: true };
}

export class Calendar {
  /** A date from GPS or QZSS ephemerides alone, which fits every 1024 weeks. */
  guess = Number.NaN;
  /** Whether the stream is one that tells its date. */
  hasClues = false;
  private clues: Clue[] = [];
  private candidate = Number.NaN;
  private votes = 0;

  /** The latest full date that no measurement has followed, or NaN. It serves when the stream ends. */
  get latestClue(): number {
    return this.clues.findLast(({ repeats }) => !repeats)?.time ?? Number.NaN;
  }

  note(message: Message): void {
    const clue = clueIn(message);
    if (!clue) return;
    this.hasClues = true;
    if (this.clues.push(clue) > MAX_CLUES) this.clues.shift();
  }

  /**
   * Holds what was noted against a measurement's tag. Returns that tag's full time if the stream has settled it
   * differently from `believed`, which is NaN while there is no date; else NaN.
   */
  weigh({ seconds, periodS }: Header, believed: number): number {
    let settled = Number.NaN;
    if (this.clues.length === 0) return settled;
    for (const clue of this.clues) {
      const time = nearestTime(seconds, periodS, clue.time);
      const sameWeek = Math.floor(time / WEEK_S) === Math.floor(clue.time / WEEK_S);
      if (!(Math.abs(time - clue.time) < MAX_EPHEMERIS_AGE_S) || (clue.sameWeekOnly && !sameWeek)) continue;
      if (Number.isNaN(believed)) {
        if (clue.repeats) this.guess = nearestTime(time, GPS_ERA_S, LIKELY_ERA);
        else settled = time;
      } else if (this.vote(clue.repeats ? nearestTime(time, GPS_ERA_S, believed) : time, clue.votes, believed)) {
        settled = this.candidate;
      }
    }
    this.clues = [];
    return settled;
  }

  private vote(time: number, votes: number, believed: number): boolean {
    if (Math.abs(time - believed) < MAX_EPHEMERIS_AGE_S) this.votes = 0;
    else this.votes = votes + (Math.abs(time - this.candidate) < MAX_EPHEMERIS_AGE_S ? this.votes : 0);
    this.candidate = time;
    return this.votes >= VOTES_TO_MOVE;
  }
}
