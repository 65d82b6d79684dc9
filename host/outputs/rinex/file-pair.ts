import { join } from "node:path";
import type { Notice } from "../../model/decoder.js";
import type { OnDropped } from "../../model/drops.js";
import type { Ephemeris, Klobuchar } from "../../model/orbits.js";
import { Draft } from "./draft.js";
import { dailyNames, stationId } from "./long-names.js";
import { navigationHeader, navigationRecord } from "./navigation.js";
import { observationHeader, type Site } from "./observation-header.js";
import { ObservationRecords } from "./observations.js";
import type { Origin } from "./text.js";

export interface RinexOptions {
  /** One pair of files, or a pair with long names for each GPS day. */
  output: { stem: string } | { folder: string; country?: string };
  origin: Origin;
  /** What is given here overrules the stream. */
  site: Partial<Site>;
  /** For a stream that names no marker. */
  fallbackMarker: string;
  /** Of a stream that has been thinned to it. */
  intervalS?: number;
  /** Throws if these files may not be written. */
  checkPaths(paths: string[]): void;
  onWritten(path: string, count: number, of: "epochs" | "ephemerides"): void;
  onNotice(notice: Notice): void;
  onDropped: OnDropped;
}

/** An observation file and its navigation file, while they are being written. */
export class FilePair {
  readonly observations: Draft;
  readonly records: ObservationRecords;
  /** Set once another station has followed the one that the header describes. */
  site?: Site;
  klobuchar?: Klobuchar;
  leapSeconds?: number;
  private readonly navigation: Draft;
  private ephemerides = 0;
  private firstOrbitTime = Number.NaN;

  constructor(private readonly options: RinexOptions) {
    const { output } = options;
    const stem = "stem" in output ? output.stem : join(output.folder, "day");
    this.observations = new Draft(`${stem}.obs`);
    this.navigation = new Draft(`${stem}.nav`);
    this.records = new ObservationRecords(this.observations, options.onDropped);
  }

  addEphemeris(ephemeris: Ephemeris): void {
    this.navigation.write(navigationRecord(ephemeris));
    if (this.ephemerides++ === 0) this.firstOrbitTime = ephemeris.toe;
  }

  publish(latest: Site): void {
    const { records, options, leapSeconds, site = latest } = this;
    const { output, origin } = options;
    const intervalS = options.intervalS ?? ("folder" in output ? records.usualStepS : undefined);
    const time = records.epochs > 0 ? records.firstTime : this.firstOrbitTime;
    const [observationPath, navigationPath] =
      "folder" in output
        ? dailyNames(stationId(site.marker, output.country), time, intervalS ?? 0).map((name) =>
            join(output.folder, name),
          )
        : [this.observations.path, this.navigation.path];
    options.checkPaths([observationPath, navigationPath]);
    if (records.epochs > 0) {
      this.observations.publish(observationHeader(origin, site, records, leapSeconds, intervalS), observationPath);
      options.onWritten(observationPath, records.epochs, "epochs");
    }
    if (this.ephemerides > 0) {
      this.navigation.publish(navigationHeader(origin, this.klobuchar, leapSeconds), navigationPath);
      options.onWritten(navigationPath, this.ephemerides, "ephemerides");
    }
  }

  close(): void {
    this.observations.close();
    this.navigation.close();
  }
}
