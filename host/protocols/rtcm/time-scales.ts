// BeiDou's and GLONASS's messages are tagged on time scales of their own, and some encoders get those wrong.
import { BEIDOU, GLONASS, SYSTEMS } from "../../../assembly/contract/constellations.js";
import { SYSTEM_NAMES } from "../../model/names.js";
import { BEIDOU_OFFSET_S, nearestTime } from "../../model/time.js";
import type { StreamContext } from "../context.js";
import { SAME_TAG_S } from "./epochs.js";
import type { Header } from "./header.js";

const MAX_ERROR_S = 30;
/** So many epochs in a row must show an error, since an outage can make one by chance. */
const EPOCHS_TO_CHANGE = 3;

export const hasOwnScale = (system: number): boolean => system === BEIDOU || system === GLONASS;

/** Learns by how many whole seconds each system's tags differ from those of the GPS-time messages beside them. */
export class TimeScales {
  readonly errorsS = new Int8Array(SYSTEMS);
  private readonly isKnown: boolean[] = [];
  /** By system, another error than the one in use, and the epochs that have shown it. */
  private readonly rivals = new Map<number, { errorS: number; tags: Set<number> }>();
  /** The latest message in GPS time, and each system's latest since then. */
  private anchor: Header | undefined = undefined;
  private readonly sinceAnchor = new Map<number, Header>();

  constructor(private readonly context: StreamContext) {}

  /** Takes a header as it was sent. */
  observe(header: Header, leapSeconds: number): void {
    if (hasOwnScale(header.system)) {
      if (this.anchor) this.compare(header, this.anchor, this.anchor.more, leapSeconds);
      this.sinceAnchor.set(header.system, header);
      return;
    }
    this.anchor = header;
    if (this.sinceAnchor.size === 0) return;
    for (const earlier of this.sinceAnchor.values()) this.compare(earlier, header, earlier.more, leapSeconds);
    this.sinceAnchor.clear();
  }

  /** `isSameEpoch` is what the earlier of the two messages claims. */
  private compare(
    { system, seconds, periodS }: Header,
    anchor: Header,
    isSameEpoch: boolean,
    leapSeconds: number,
  ): void {
    const differenceS = seconds - nearestTime(anchor.seconds, periodS, seconds);
    const errorS = Math.round(differenceS);
    if (!(Math.abs(differenceS - errorS) < SAME_TAG_S && Math.abs(errorS) <= MAX_ERROR_S)) return;
    if (errorS !== this.errorsS[system]) {
      // The usual mistake is to leave the tag in GPS time.
      const isUsual = errorS === (system === BEIDOU ? BEIDOU_OFFSET_S : leapSeconds);
      if (!isUsual && !isSameEpoch && errorS !== 0) return;
      if (!(isUsual && !this.isKnown[system]) && !this.persists(system, errorS, seconds)) return;
      this.errorsS[system] = errorS;
      if (errorS !== 0) this.tell(system, errorS, isUsual);
    }
    this.isKnown[system] = true;
    this.rivals.delete(system);
  }

  private persists(system: number, errorS: number, tagS: number): boolean {
    const last = this.rivals.get(system);
    const rival = last?.errorS === errorS ? last : { errorS, tags: new Set<number>() };
    this.rivals.set(system, rival);
    return rival.tags.add(tagS).size >= EPOCHS_TO_CHANGE;
  }

  private tell(system: number, errorS: number, isUsual: boolean): void {
    const error = `${Math.abs(errorS)} s ${errorS > 0 ? "ahead of" : "behind"} the other systems'`;
    this.context.notify(
      "advice",
      `the RTCM stream's ${SYSTEM_NAMES[system]} time tags are ${error}${isUsual ? ", as if in GPS time" : ""}, and have been corrected; tell the station's operator`,
    );
  }
}
