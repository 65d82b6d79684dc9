// What the figure of a day keeps of the records.
import { AlertLog } from "./alerts.js";
import { Extremes } from "./extremes.js";
import { type LooseRecord, numberIn, textIn } from "./figure.js";
import { QUANTITY_KEYS, type QuantityKey } from "./quantities.js";
import { SkyCells, skyPoint } from "./sky-cells.js";
import type { Point } from "./svg.js";
import { type Series, Timeline } from "./timeline.js";

export const MOST_ALERT_RECORDS = 2000;

export interface SatelliteData {
  series: Partial<Record<QuantityKey, Series>>;
  lastSeen?: { time: number; point: Point };
}

export class StationData {
  readonly satellites = new Map<string, SatelliteData>();
  readonly zenith: Series;
  readonly zenithSigma: Series;
  readonly klobuchar: Series;
  readonly sky: Partial<Record<QuantityKey, SkyCells>> = {};
  readonly alerts = new AlertLog(MOST_ALERT_RECORDS);

  constructor(
    readonly name: string,
    timeline: Timeline,
  ) {
    [this.zenith, this.zenithSigma, this.klobuchar] = [timeline.series(), timeline.series(), timeline.series()];
  }
}

export class DayData {
  readonly timeline = new Timeline();
  /** In the order of their names, whatever that of the records. */
  readonly stations: StationData[] = [];
  readonly extremes = Object.fromEntries(QUANTITY_KEYS.map((key) => [key, new Extremes()])) as Record<
    QuantityKey,
    Extremes
  >;

  /** Only these quantities are kept: all of them through time, and `skyKeys` by direction too. */
  constructor(
    private readonly keys: readonly QuantityKey[],
    private readonly skyKeys: readonly QuantityKey[],
  ) {}

  has(key: QuantityKey): boolean {
    return this.extremes[key].count > 0;
  }

  /** False for a record of no use. */
  add(record: LooseRecord, time: number, name: string): boolean {
    const station = this.station(name);
    if (record.type === "alert") return station.alerts.add(time, record);
    if (record.type === "zenith") this.addZenith(station, time, record);
    else this.addSatellite(station, time, record);
    return true;
  }

  private station(name: string): StationData {
    let station = this.stations.find((known) => known.name === name);
    if (station) return station;
    station = new StationData(name, this.timeline);
    this.stations.push(station);
    this.stations.sort((a, b) => (a.name < b.name ? -1 : 1));
    return station;
  }

  private addZenith(station: StationData, time: number, record: LooseRecord): void {
    const [vtec, klobuchar] = [numberIn(record.vtec), numberIn(record.klobucharVtec)];
    if (vtec === undefined) return;
    this.extremes.vtec.add(vtec);
    station.zenith.add(time, vtec);
    station.zenithSigma.add(time, Math.abs(numberIn(record.sigma) ?? 0));
    if (klobuchar !== undefined) station.klobuchar.add(time, klobuchar);
  }

  private addSatellite(station: StationData, time: number, record: LooseRecord): void {
    const name = textIn(record.sat);
    const satellite = station.satellites.get(name) ?? { series: {} };
    station.satellites.set(name, satellite);
    const [azimuthDeg, elevationDeg = -1] = [numberIn(record.az), numberIn(record.el)];
    const isInSky = azimuthDeg !== undefined && elevationDeg >= 0 && elevationDeg <= 90;
    const point = isInSky ? skyPoint(azimuthDeg, elevationDeg) : undefined;
    if (point && time >= (satellite.lastSeen?.time ?? 0)) satellite.lastSeen = { time, point };
    for (const key of this.keys) {
      const value = numberIn(record[key]);
      if (value === undefined) continue;
      this.extremes[key].add(value);
      satellite.series[key] ??= this.timeline.series();
      satellite.series[key].add(time, value);
      if (!point || !this.skyKeys.includes(key)) continue;
      station.sky[key] ??= new SkyCells();
      station.sky[key].add(point, value);
    }
  }
}
