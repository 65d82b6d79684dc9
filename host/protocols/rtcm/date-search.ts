import { nearestTime } from "../../model/time.js";
import type { StreamContext } from "../context.js";
import type { Calendar } from "./calendar.js";
import { GPS_ERA_S } from "./ephemerides.js";
import { detailOf, type Header } from "./header.js";
import type { Message } from "./message.js";

export const NO_DATE_ADVICE =
  "the RTCM stream carries no date (no message 1013 and no ephemeris); give a day near its start with --date YYYY-MM-DD";
const WAITING_ADVICE =
  "the RTCM stream has given no date for two minutes; its measurements wait for one, or for --date";
const ERA_ADVICE =
  "the RTCM stream gives its week only modulo 1024, so it is taken to be from 2013 to 2032; if it is not, give --date";

/** About half an hour of a full station's messages at 1 Hz. */
const MAX_MESSAGES = 16384;
/** Stations repeat message 1013 and their ephemerides within this. */
const WAIT_S = 120;

export interface Hints {
  /** The user's date, which is taken at once. */
  near?: number;
  /** The time before a long break, which is taken if the stream does not tell its date in time. */
  brokeOffAt?: number;
}

/** Keeps messages until their week is known. */
export class DateSearch {
  readonly messages: Message[] = [];
  private firstTagS = Number.NaN;

  constructor(
    private readonly context: StreamContext,
    private readonly calendar: Calendar,
    private readonly hints: Hints,
  ) {
    calendar.guess = Number.NaN;
  }

  get holdsMeasurements(): boolean {
    return !Number.isNaN(this.firstTagS);
  }

  /** Returns the time of the message, or NaN while that is not known. */
  add(message: Message, header: Header | undefined): number {
    if (this.messages.length === MAX_MESSAGES) {
      this.dropOldest(MAX_MESSAGES / 4);
      if (this.holdsMeasurements) {
        this.context.notify("damage", "the earliest RTCM measurements were dropped while no date was known");
      }
    }
    this.messages.push(message.copy());
    return header && !Number.isNaN(header.seconds) ? this.dateOf(header) : this.otherProtocolsTime;
  }

  dropOldest(count: number): void {
    for (const { type } of this.messages.splice(0, count)) {
      if (detailOf(type) > 0) this.context.drop("no date", `RTCM ${type} messages`);
    }
  }

  /** The best that there is when the stream ends, or NaN. */
  conclude(): number {
    return [this.otherProtocolsTime, this.calendar.latestClue].find(Number.isFinite) ?? this.lastResort();
  }

  /** After a break, the stream's clock holds only what RTCM itself told it. */
  private get otherProtocolsTime(): number {
    return this.hints.brokeOffAt === undefined ? this.context.clock.now : Number.NaN;
  }

  private dateOf(header: Header): number {
    const { seconds, periodS } = header;
    const settled = this.calendar.weigh(header, Number.NaN);
    const known = [settled, this.otherProtocolsTime, this.hints.near].find(Number.isFinite);
    if (known !== undefined) return nearestTime(seconds, periodS, known);
    if (!this.holdsMeasurements) this.firstTagS = seconds;
    if (Math.abs(nearestTime(seconds, periodS, this.firstTagS) - this.firstTagS) < WAIT_S) return Number.NaN;
    const rough = this.lastResort();
    if (Number.isNaN(rough)) this.context.notify("advice", WAITING_ADVICE);
    return nearestTime(seconds, periodS, rough);
  }

  private lastResort(): number {
    const { guess } = this.calendar;
    const { brokeOffAt } = this.hints;
    if (brokeOffAt !== undefined) return Number.isNaN(guess) ? brokeOffAt : nearestTime(guess, GPS_ERA_S, brokeOffAt);
    if (!Number.isNaN(guess)) this.context.notify("advice", ERA_ADVICE);
    return guess;
  }
}
