// The frames module gathers and checks the satellites' pages. What is new in them is read here.
import {
  MESSAGE_BEIDOU,
  MESSAGE_FNAV,
  MESSAGE_GLONASS,
  MESSAGE_INAV,
  MESSAGE_LNAV,
  MESSAGE_LNAV_IONOSPHERE,
} from "../../assembly/contract/frame-layout.js";
import type { Ephemeris } from "../model/orbits.js";
import { GALILEO_FIRST_WEEK, nearestTime, WEEK_S } from "../model/time.js";
import { beidouTime, readBeidouPages } from "./beidou.js";
import { readFnavPages } from "./fnav.js";
import { readGlonassStrings } from "./glonass.js";
import { readInavWords } from "./inav.js";
import { readIonospherePage, readLnavSubframes } from "./lnav.js";
import type { LeapSchedule, Reporter } from "./reporter.js";

export class PageListener {
  constructor(private readonly reporter: Reporter) {}

  /** The count of leap seconds that need not be told again. */
  get leapCount(): number {
    return this.reporter.leapCount;
  }

  /** A complete set of pages. `detail` is LNAV's time of sending in seconds of the week, and GLONASS's channel. */
  onPages(message: number, satellite: number, detail: number, bytes: Uint8Array): void {
    const { reporter } = this;
    const { clock } = reporter;
    const onceDated = (read: () => Ephemeris) =>
      clock.whenKnown(`pages ${satellite}`, () => reporter.ephemeris(read()));
    const sentAt = Math.round(clock.now);
    if (message === MESSAGE_INAV) reporter.ephemeris(readInavWords(satellite, bytes, sentAt));
    else if (message === MESSAGE_FNAV) reporter.ephemeris(readFnavPages(satellite, bytes, sentAt));
    else if (message === MESSAGE_BEIDOU) reporter.ephemeris(readBeidouPages(satellite, bytes, sentAt));
    else if (message === MESSAGE_GLONASS) onceDated(() => readGlonassStrings(satellite, detail, bytes, reporter));
    else if (message === MESSAGE_LNAV_IONOSPHERE) readIonospherePage(bytes, reporter);
    else if (message === MESSAGE_LNAV) {
      onceDated(() => readLnavSubframes(satellite, bytes, nearestTime(detail, WEEK_S, clock.now)));
    }
  }

  /** The receiver's own tag on a page. */
  onTimeTag(time: number): void {
    this.reporter.clock.tag(time);
  }

  /** The time in a page of Galileo or BeiDou. */
  onSystemTime(message: number, week: number, secondsOfWeek: number): void {
    this.reporter.clock.suggest(
      message === MESSAGE_BEIDOU
        ? beidouTime(week, secondsOfWeek)
        : (GALILEO_FIRST_WEEK + week) * WEEK_S + secondsOfWeek,
    );
  }

  onLeapSchedule(schedule: LeapSchedule): void {
    this.reporter.leapSchedule(schedule);
  }
}
