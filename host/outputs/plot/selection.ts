// Chooses stations, satellites and a span of time among records, and says why if nothing is left.
import { parseSatellite } from "../../model/names.js";
import { type LooseRecord, textIn, unixSecondsIn } from "./figure.js";

const MAX_NAME_LENGTH = 100;
const MAX_NAMES_LISTED = 12;
/** Each has a colour and a sky of its own. */
const MOST_STATIONS = 6;

export interface Selection {
  /** A name, names with commas between, or `all`. By default the first in the records. */
  station?: string;
  /** Names such as `G05`, and the letters of whole systems. */
  satellites?: readonly string[];
  /** Unix seconds; `until` is left out. */
  from?: number;
  until?: number;
}

/** Takes a record that was chosen, and returns false if it is of no use. */
export type Taker = (record: LooseRecord, time: number, station: string) => boolean;

/** Keeps the first few different names, for a message. */
function note(names: Set<string>, name: string): void {
  if (names.size < MAX_NAMES_LISTED) names.add(name.slice(0, MAX_NAME_LENGTH));
}

const listed = (names: Set<string>): string => [...names].join(", ") + (names.size < MAX_NAMES_LISTED ? "" : ", ...");

export class Selector {
  /** The chosen stations as the records spell them, by their names in lower case. */
  private readonly stations = new Map<string, string>();
  private readonly wantedStations?: string[];
  private readonly unseenSatellites: Set<string>;
  private readonly others = { stations: new Set<string>(), satellites: new Set<string>(), types: new Set<string>() };
  private outsideSpan?: { first: string; last: string };
  private unusable = 0;
  /** An epoch's records share their time, which is then read once. */
  private clock: { field: unknown; time: number } = { field: undefined, time: Number.NaN };

  constructor(
    private readonly selection: Selection,
    private readonly types: readonly unknown[],
    private readonly take: Taker,
  ) {
    this.wantedStations = selection.station?.split(",").map((name) => name.trim().toLowerCase());
    this.unseenSatellites = new Set(selection.satellites);
  }

  /** The chosen stations, for a heading. */
  get names(): string {
    return [...this.stations.values()].join(", ").slice(0, MAX_NAME_LENGTH) || "the station";
  }

  add(record: LooseRecord): void {
    if (!this.types.includes(record.type)) {
      note(this.others.types, textIn(record.type) || "(none)");
      return;
    }
    const station = this.stationOf(record);
    if (station === undefined) return;
    if (record.time !== this.clock.field) this.clock = { field: record.time, time: unixSecondsIn(record.time) };
    const { time } = this.clock;
    const { from = 0, until = Number.POSITIVE_INFINITY } = this.selection;
    const satellite = record.type === "tec" || record.type === "scint" ? textIn(record.sat) : undefined;
    if (Number.isNaN(time) || (satellite !== undefined && parseSatellite(satellite) < 0)) this.unusable++;
    // An alert that starts before the span may reach into it.
    else if ((time < from || time >= until) && record.type !== "alert") {
      this.outsideSpan = { first: this.outsideSpan?.first ?? String(record.time), last: String(record.time) };
    } else if ((satellite === undefined || this.wants(satellite)) && !this.take(record, time, station)) this.unusable++;
  }

  warnings(): string[] {
    const { others, stations, selection, unseenSatellites, unusable } = this;
    const leftOut = others.stations.size > 0 && `drew ${this.names} and left out ${listed(others.stations)}`;
    const isOneName = selection.station === undefined || stations.has(selection.station.toLowerCase());
    const absent = isOneName ? [] : (this.wantedStations ?? []).filter((name) => name !== "all" && !stations.has(name));
    return [
      selection.station === undefined && leftOut && `${leftOut}; choose or overlay them with --station`,
      stations.size === MOST_STATIONS && leftOut && `${leftOut}; a figure holds ${MOST_STATIONS} stations at most`,
      absent.length > 0 && `drew no records of ${absent.join(", ")}`,
      unseenSatellites.size > 0 &&
        `drew no records of ${listed(unseenSatellites)}; there are ${listed(others.satellites) || "no satellites"}`,
      unusable > 0 && `records left out for lack of a valid time or satellite: ${unusable}`,
    ].filter((warning) => typeof warning === "string");
  }

  whyEmpty(): string {
    const { outsideSpan, others, selection } = this;
    if (others.satellites.size > 0)
      return `there are no records of ${selection.satellites?.join(", ")}, only of ${listed(others.satellites)}`;
    if (outsideSpan)
      return `no record lies within --from and --until; they run from ${outsideSpan.first} to ${outsideSpan.last}`;
    if (this.unusable > 0)
      return "no record has a valid time and satellite; times are written like 2020-01-01T11:59:42.000Z";
    if (others.stations.size > 0)
      return `there are no records of ${selection.station ?? this.names}, only of ${listed(others.stations)}`;
    const found = others.types.size > 0 ? `only records of type ${listed(others.types)}` : "no TEC";
    return `the input has ${found}; plot draws what \`tecsonde replay --records tec,zenith\` writes`;
  }

  private stationOf(record: LooseRecord): string | undefined {
    const name = textIn(record.station);
    const key = name.toLowerCase();
    if (this.stations.has(key)) return this.stations.get(key);
    const wanted = this.wantedStations;
    // A name may itself hold a comma.
    const isNamed = key === this.selection.station?.toLowerCase() || wanted?.includes(key) || wanted?.includes("all");
    if (wanted ? isNamed && this.stations.size < MOST_STATIONS : this.stations.size === 0) this.stations.set(key, name);
    else note(this.others.stations, name);
    return this.stations.get(key);
  }

  private wants(satellite: string): boolean {
    const matches = this.selection.satellites?.filter((name) => satellite.startsWith(name));
    for (const name of matches ?? []) this.unseenSatellites.delete(name);
    if (matches?.length === 0) note(this.others.satellites, satellite);
    return matches?.length !== 0;
  }
}
