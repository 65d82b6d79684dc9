// Gives each RTCM message its full time. Messages wait here while the date is unknown or their tag is in doubt.
import { dateText, LEAP_TABLE_VALID_UNTIL, nearestTime } from "../../model/time.js";
import type { StreamContext } from "../context.js";
import { Calendar } from "./calendar.js";
import { DateSearch } from "./date-search.js";
import { SAME_TAG_S } from "./epochs.js";
import { type Header, readHeader } from "./header.js";
import type { Message } from "./message.js";
import { hasOwnScale, TimeScales } from "./time-scales.js";

/** A tag is in doubt if it goes back, or ahead by more than this and by more than two and a half intervals. */
const MAX_TRUSTED_STEP_S = 5;
const MAX_INTERVAL_S = 3600;
const MAX_DOUBTED_MESSAGES = 64;
const MAX_FIRST_MESSAGES = 8;

export interface TimelineListener {
  onMeasurements(message: Message, header: Header, time: number): void;
  onOther(message: Message): void;
}

export class Timeline {
  /** The time of the latest measurements that were trusted; NaN until there is a date. */
  private now = Number.NaN;
  private intervalS = 0;
  private readonly calendar = new Calendar();
  private readonly scales: TimeScales;
  /** The stream's first messages, while nothing has shown their time scale; undefined after that. */
  private first: Message[] | undefined = [];
  /** The type of the message that was last skipped for its tag, until one of that type fits again. */
  private strayType = 0;
  private search?: DateSearch;
  private doubted: { message: Message; header: Header; time: number }[] = [];

  constructor(
    private readonly context: StreamContext,
    private readonly listener: TimelineListener,
  ) {
    this.scales = new TimeScales(context);
    this.search = new DateSearch(context, this.calendar, { near: context.near });
  }

  /** Whether measurements wait for a date. */
  get lacksDate(): boolean {
    return this.search?.holdsMeasurements ?? false;
  }

  push(message: Message): void {
    const header = readHeader(message, this.leapSeconds);
    if (header) this.scales.observe(header, this.leapSeconds);
    const waits = header?.more && hasOwnScale(header.system);
    if (this.first && waits && this.first.length < MAX_FIRST_MESSAGES) this.first.push(message.copy());
    else {
      if (header) this.takeFirst();
      this.take(message, this.corrected(header));
    }
  }

  headerOf(message: Message): Header | undefined {
    return this.corrected(readHeader(message, this.leapSeconds));
  }

  private corrected(header: Header | undefined): Header | undefined {
    const errorS = header ? this.scales.errorsS[header.system] : 0;
    return header && errorS !== 0 ? { ...header, seconds: header.seconds - errorS } : header;
  }

  private takeFirst(): void {
    const { first = [] } = this;
    this.first = undefined;
    for (const message of first) this.take(message, this.headerOf(message));
  }

  private take(message: Message, header: Header | undefined): void {
    if (!header) this.calendar.note(message);
    if (this.search) this.release(this.search, this.search.add(message, header));
    else {
      if (header) this.checkDate(header);
      this.route(message, header);
    }
  }

  end(): void {
    this.takeFirst();
    if (this.search?.messages.length) this.release(this.search, this.search.conclude());
    this.search?.dropOldest(this.search.messages.length);
    // Nothing can confirm the last epoch, but a short gap before it is likelier than a first bad tag.
    const stepS = this.doubted.length > 0 ? this.doubted[0].time - this.now : 0;
    if (stepS > 0 && stepS <= MAX_INTERVAL_S && this.doubted[0].message.type !== this.strayType) this.confirmDoubted();
    else this.dropDoubted();
  }

  private get leapSeconds(): number {
    return this.context.navigation.leapSecondsAt(Number.isNaN(this.now) ? LEAP_TABLE_VALID_UNTIL : this.now);
  }

  /** Lets the waiting messages through, if a `time` near them has been found. */
  private release({ messages }: DateSearch, time: number): void {
    if (Number.isNaN(time)) return;
    this.now = time;
    const first = messages.map((message) => this.headerOf(message)).find((header) => Number.isFinite(header?.seconds));
    if (first) this.now = nearestTime(first.seconds, first.periodS, time);
    if (!this.context.prefersOwnMessages(this.now)) this.context.clock.tag(this.now);
    for (const message of messages) this.route(message, this.headerOf(message));
    this.search = undefined;
  }

  private checkDate(header: Header): void {
    const believed = nearestTime(header.seconds, header.periodS, this.now);
    const settled = this.calendar.weigh(header, believed);
    if (Number.isNaN(settled)) return;
    this.context.notify(
      "advice",
      `the RTCM stream says that it is from ${dateText(settled)}, not ${dateText(believed)}`,
    );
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
    if (Number.isNaN(time)) this.reportBadTags([message]);
    else if (stepS > -SAME_TAG_S && stepS <= Math.max(MAX_TRUSTED_STEP_S, 2.5 * this.intervalS)) {
      this.dropDoubted();
      this.trust(message, header, time);
    } else this.doubt(message, header, time);
  }

  /** One bad tag must not move the clock, so a jump counts only once the next epoch has followed it. */
  private doubt(message: Message, header: Header, time: number): void {
    const jumpedTo = this.doubted.length > 0 ? this.doubted[0].time : time;
    const stepS = nearestTime(header.seconds, header.periodS, jumpedTo) - jumpedTo;
    if (!(stepS > SAME_TAG_S && stepS <= MAX_INTERVAL_S)) {
      if (Math.abs(stepS) > SAME_TAG_S || this.doubted.length === MAX_DOUBTED_MESSAGES) this.dropDoubted();
      this.doubted.push({ message: message.copy(), header, time: this.doubted[0]?.time ?? time });
    } else if (Math.abs(jumpedTo - this.now) > MAX_INTERVAL_S && this.calendar.hasClues && !this.search) {
      // A long break, as between two files, may hide whole weeks.
      this.search = new DateSearch(this.context, this.calendar, { brokeOffAt: this.now });
      this.search.messages.push(...this.doubted.splice(0).map((entry) => entry.message), message.copy());
    } else {
      this.confirmDoubted();
      this.trust(message, header, nearestTime(header.seconds, header.periodS, jumpedTo));
    }
  }

  private trust(message: Message, header: Header, time: number): void {
    if (time - this.now > SAME_TAG_S) this.intervalS = Math.min(time - this.now, MAX_INTERVAL_S);
    this.now = time;
    if (message.type === this.strayType) this.strayType = 0;
    this.listener.onMeasurements(message, header, time);
  }

  private confirmDoubted(): void {
    for (const { message, header, time } of this.doubted.splice(0)) this.trust(message, header, time);
  }

  private dropDoubted(): void {
    if (this.doubted.length > 0) this.reportBadTags(this.doubted.splice(0).map(({ message }) => message));
  }

  private reportBadTags(messages: Message[]): void {
    for (const message of messages) this.context.drop("stray time", `RTCM ${message.type} messages`);
    const [{ type }] = messages;
    this.strayType = type;
    this.context.notify(
      "damage",
      `skipped RTCM ${type} messages of ${dateText(this.now)} whose time tags do not fit the others`,
    );
  }
}
