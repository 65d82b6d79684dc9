// Chooses the records for the figure of a day, and says why if none is left.
import { InputError } from "../../model/errors.js";
import { DayData } from "./day-data.js";
import { drawDay, type Limits } from "./day-drawing.js";
import { type Figure, type LooseRecord, unixSecondsIn } from "./figure.js";

const MAX_NAME_LENGTH = 100;
const MAX_NAMES_LISTED = 12;

export interface Selection {
  /** By default the first in the records. */
  station?: string;
  /** Unix seconds; `until` is left out. */
  from?: number;
  until?: number;
}

/** Keeps the first few different names, for a message. */
function note(names: Set<string>, name: string): void {
  if (names.size < MAX_NAMES_LISTED) names.add(name.slice(0, MAX_NAME_LENGTH));
}

const listed = (names: Set<string>): string => [...names].join(", ") + (names.size < MAX_NAMES_LISTED ? "" : ", ...");

export class DayFigure implements Figure {
  private readonly data = new DayData();
  private station: string | undefined;
  private readonly otherStations = new Set<string>();
  private readonly otherTypes = new Set<string>();
  private outsideSpan?: { first: string; last: string };
  private unusable = 0;
  /** An epoch's records share their time, which is then read once. */
  private clock: { field: unknown; time: number } = { field: undefined, time: Number.NaN };

  constructor(
    private readonly selection: Selection = {},
    private readonly limits: Limits = {},
  ) {
    this.station = selection.station;
  }

  add(record: LooseRecord): void {
    const { type } = record;
    if (type !== "tec" && type !== "zenith") {
      note(this.otherTypes, typeof type === "string" ? type : "(none)");
      return;
    }
    if (!this.isOfStation(record)) return;
    if (record.time !== this.clock.field) this.clock = { field: record.time, time: unixSecondsIn(record.time) };
    const { time } = this.clock;
    const { from = 0, until = Number.POSITIVE_INFINITY } = this.selection;
    if (Number.isNaN(time)) this.unusable++;
    else if (time < from || time >= until) {
      this.outsideSpan = { first: this.outsideSpan?.first ?? String(record.time), last: String(record.time) };
    } else if (type === "zenith") this.data.addZenith(time, record);
    else if (!this.data.addTec(time, record)) this.unusable++;
  }

  warnings(): string[] {
    const warnings: string[] = [];
    if (this.otherStations.size > 0 && this.selection.station === undefined) {
      warnings.push(`drew ${this.name()} and left out ${listed(this.otherStations)}; choose with --station`);
    }
    if (this.unusable > 0) warnings.push(`records left out for lack of a valid time or satellite: ${this.unusable}`);
    if (this.data.quantity !== "vtec") {
      warnings.push("the records have no vertical TEC, so the figure shows levelledTec; replay with orbits (--nav)");
    }
    return warnings;
  }

  svg(title?: string): string {
    if (this.data.isEmpty) throw new InputError(this.whyEmpty());
    return drawDay(this.data, title ?? `Ionosphere above ${this.name()}`, this.limits);
  }

  private name(): string {
    return this.station?.slice(0, MAX_NAME_LENGTH) || "the station";
  }

  private isOfStation({ station }: LooseRecord): boolean {
    const name = typeof station === "string" || typeof station === "number" ? String(station) : "";
    this.station ??= name;
    if (name === this.station || name.toLowerCase() === this.station.toLowerCase()) return true;
    note(this.otherStations, name);
    return false;
  }

  private whyEmpty(): string {
    const { outsideSpan, otherStations, otherTypes } = this;
    if (outsideSpan)
      return `no record lies within --from and --until; they run from ${outsideSpan.first} to ${outsideSpan.last}`;
    if (this.unusable > 0)
      return "no record has a valid time and satellite; times are written like 2020-01-01T11:59:42.000Z";
    if (otherStations.size > 0) return `there are no records of ${this.name()}, only of ${listed(otherStations)}`;
    const found = otherTypes.size > 0 ? `only records of type ${listed(otherTypes)}` : "no TEC";
    return `the input has ${found}; plot draws what \`tecsonde replay --records tec,zenith\` writes`;
  }
}
