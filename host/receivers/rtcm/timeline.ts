// Gives each RTCM message its full time. Messages wait here while the date is unknown or their tag is in doubt.
import { calendarDate, LEAP_TABLE_VALID_UNTIL, nearestTime } from "../../model/time.js";
import type { StreamContext } from "../context.js";
import { copyFrame } from "../framing/frame.js";
import { Calendar } from "./calendar.js";
import { SAME_TAG_S } from "./epochs.js";
import { type Header, readHeader } from "./header.js";
import { Message } from "./message.js";

export const NO_DATE_ADVICE =
  "the RTCM stream carries no date (no message 1013 and no ephemeris); give a day near its start with --date YYYY-MM-DD";
const WAITING_ADVICE =
  "the RTCM stream has given no date for two minutes; its measurements wait for one, or for --date";
const ERA_ADVICE =
  "the RTCM stream gives its week only modulo 1024, so it is taken to be from 2013 to 2032; if it is not, give --date";

/** About half an hour of a full station's messages at 1 Hz. */
const MAX_UNDATED_MESSAGES = 16384;
/** Stations repeat message 1013 and their ephemerides within this. */
const DATE_WAIT_S = 120;
/** A tag is in doubt if it goes back, or ahead by more than this and by more than two and a half intervals. */
const MAX_TRUSTED_STEP_S = 5;
const MAX_INTERVAL_S = 3600;
const MAX_DOUBTED_MESSAGES = 64;

export interface TimelineListener {
  onMeasurements(message: Message, header: Header, time: number): void;
  onOther(message: Message): void;
}

const keep = (message: Message) => new Message(copyFrame(message.frame));
const dayText = (time: number) => calendarDate(time).toISOString().slice(0, 10);

export class Timeline {
  /** The time of the latest measurements that were trusted; NaN until there is a date. */
  now = Number.NaN;
  private intervalS = 0;
  private readonly calendar = new Calendar();
  private undated: Message[] = [];
  private firstTagS = Number.NaN;
  private doubted: { message: Message; header: Header; time: number }[] = [];

  constructor(
    private readonly context: StreamContext,
    private readonly listener: TimelineListener,
    private readonly near = Number.NaN,
  ) {}

  /** Whether measurements wait for a date. */
  get lacksDate(): boolean {
    return Number.isNaN(this.now) && !Number.isNaN(this.firstTagS);
  }

  push(message: Message): void {
    const header = this.headerOf(message);
    if (!header) this.calendar.note(message);
    if (Number.isNaN(this.now)) this.seekDate(message, header);
    else {
      if (header) this.checkDate(header);
      this.route(message, header);
    }
  }

  end(): void {
    if (Number.isNaN(this.now) && this.undated.length > 0) {
      const known = [this.context.clock.now, this.calendar.latestClue].find(Number.isFinite) ?? this.takeGuess();
      if (!Number.isNaN(known)) this.release(known);
    }
    // Nothing can confirm the last epoch, but a short gap before it is likelier than a bad tag.
    const stepS = this.doubted.length > 0 ? this.doubted[0].time - this.now : 0;
    if (stepS > 0 && stepS <= MAX_INTERVAL_S) this.confirmDoubted();
    else this.dropDoubted();
  }

  private headerOf(message: Message): Header | undefined {
    const roughTime = Number.isNaN(this.now) ? LEAP_TABLE_VALID_UNTIL : this.now;
    return readHeader(message, this.context.reporter.leapSecondsAt(roughTime));
  }

  private seekDate(message: Message, header: Header | undefined): void {
    if (this.undated.length === MAX_UNDATED_MESSAGES) {
      this.undated.splice(0, MAX_UNDATED_MESSAGES / 4);
      if (this.lacksDate)
        this.context.notify("damage", "the earliest RTCM measurements were dropped while no date was known");
    }
    this.undated.push(keep(message));
    const time = header && !Number.isNaN(header.seconds) ? this.dateOf(header) : this.context.clock.now;
    if (!Number.isNaN(time)) this.release(time);
  }

  /** The full time of a tag from the best source there is, or NaN. */
  private dateOf(header: Header): number {
    const { seconds, periodS } = header;
    const settled = this.calendar.weigh(header, Number.NaN);
    const known = [settled, this.context.clock.now, this.near].find(Number.isFinite);
    if (known !== undefined) return nearestTime(seconds, periodS, known);
    if (Number.isNaN(this.firstTagS)) this.firstTagS = seconds;
    if (Math.abs(nearestTime(seconds, periodS, this.firstTagS) - this.firstTagS) < DATE_WAIT_S) return Number.NaN;
    if (Number.isNaN(this.calendar.guess)) this.context.notify("advice", WAITING_ADVICE);
    return nearestTime(seconds, periodS, this.takeGuess());
  }

  private takeGuess(): number {
    if (!Number.isNaN(this.calendar.guess)) this.context.notify("advice", ERA_ADVICE);
    return this.calendar.guess;
  }

  /** Lets the waiting messages through, now that `time` is known to be near them. */
  private release(time: number): void {
    const messages = this.undated;
    this.undated = [];
    this.now = time;
    const first = messages.map((message) => this.headerOf(message)).find((header) => Number.isFinite(header?.seconds));
    if (first) this.now = nearestTime(first.seconds, first.periodS, time);
    if (!this.context.prefersOwnMessages(this.now)) this.context.clock.tag(this.now);
    for (const message of messages) this.route(message, this.headerOf(message));
  }

  private checkDate(header: Header): void {
    const believed = nearestTime(header.seconds, header.periodS, this.now);
    const settled = this.calendar.weigh(header, believed);
    if (Number.isNaN(settled)) return;
    this.context.notify("advice", `the RTCM stream says that it is from ${dayText(settled)}, not ${dayText(believed)}`);
    this.now += settled - believed;
    for (const entry of this.doubted) entry.time += settled - believed;
  }

  private route(message: Message, header: Header | undefined): void {
    if (!header) {
      this.listener.onOther(message);
      return;
    }
    const time = nearestTime(header.seconds, header.periodS, this.now);
    const stepS = time - this.now;
    if (Number.isNaN(time)) this.reportBadTag(message);
    else if (stepS > -SAME_TAG_S && stepS <= Math.max(MAX_TRUSTED_STEP_S, 2.5 * this.intervalS)) {
      this.dropDoubted();
      this.trust(message, header, time);
    } else this.doubt(message, header, time);
  }

  /** One bad tag must not move the clock, so a jump counts only once the next epoch has followed it. */
  private doubt(message: Message, header: Header, time: number): void {
    const jumpedTo = this.doubted.length > 0 ? this.doubted[0].time : time;
    const stepS = nearestTime(header.seconds, header.periodS, jumpedTo) - jumpedTo;
    if (stepS > SAME_TAG_S && stepS <= MAX_INTERVAL_S) {
      this.confirmDoubted();
      this.trust(message, header, nearestTime(header.seconds, header.periodS, jumpedTo));
      return;
    }
    if (Math.abs(stepS) > SAME_TAG_S || this.doubted.length === MAX_DOUBTED_MESSAGES) this.dropDoubted();
    this.doubted.push({ message: keep(message), header, time: this.doubted[0]?.time ?? time });
  }

  private trust(message: Message, header: Header, time: number): void {
    if (time - this.now > SAME_TAG_S) this.intervalS = Math.min(time - this.now, MAX_INTERVAL_S);
    this.now = time;
    this.listener.onMeasurements(message, header, time);
  }

  private confirmDoubted(): void {
    for (const { message, header, time } of this.doubted.splice(0)) this.trust(message, header, time);
  }

  private dropDoubted(): void {
    if (this.doubted.length > 0) this.reportBadTag(this.doubted.splice(0)[0].message);
  }

  private reportBadTag({ type }: Message): void {
    this.context.notify(
      "damage",
      `skipped RTCM ${type} messages of ${dayText(this.now)} whose time tags do not fit the others`,
    );
  }
}
