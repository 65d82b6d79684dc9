// What the figure of a day keeps of one station's `tec` and `zenith` records.
import { parseSatellite, systemOf } from "../../model/names.js";
import { type LooseRecord, numberIn } from "./figure.js";
import { SkyCells, skyPoint } from "./sky.js";
import type { Point } from "./svg.js";
import { type Series, Timeline } from "./timeline.js";

/** Calibrated vertical TEC, or the levelled slant TEC that records without orbits still have. */
export type Quantity = "vtec" | "levelledTec";

export interface SatelliteData extends Record<Quantity | "roti", Series> {
  system: number;
  lastSeen?: Point;
}

export class DayData {
  readonly timeline = new Timeline();
  readonly satellites = new Map<string, SatelliteData>();
  readonly zenith = this.timeline.series();
  readonly zenithSigma = this.timeline.series();
  readonly klobuchar = this.timeline.series();
  readonly sky: Record<Quantity, SkyCells> = { vtec: new SkyCells(), levelledTec: new SkyCells() };
  quantity: Quantity = "levelledTec";

  get isEmpty(): boolean {
    return this.timeline.first > this.timeline.last;
  }

  addZenith(time: number, record: LooseRecord): void {
    const vtec = numberIn(record.vtec);
    if (vtec === undefined) return;
    this.quantity = "vtec";
    this.zenith.add(time, vtec);
    this.zenithSigma.add(time, Math.abs(numberIn(record.sigma) ?? 0));
    this.klobuchar.add(time, numberIn(record.klobucharVtec));
  }

  /** Returns whether the record names a satellite. */
  addTec(time: number, record: LooseRecord): boolean {
    const satellite = typeof record.sat === "string" ? this.satellite(record.sat) : undefined;
    if (!satellite) return false;
    if (numberIn(record.vtec) !== undefined) this.quantity = "vtec";
    const value = numberIn(record[this.quantity]);
    satellite[this.quantity].add(time, value);
    satellite.roti.add(time, numberIn(record.roti));
    const azimuthDeg = numberIn(record.az);
    const elevationDeg = numberIn(record.el) ?? -1;
    if (value !== undefined && azimuthDeg !== undefined && elevationDeg >= 0 && elevationDeg <= 90) {
      satellite.lastSeen = skyPoint(azimuthDeg, elevationDeg);
      this.sky[this.quantity].add(satellite.lastSeen, value);
    }
    return true;
  }

  private satellite(name: string): SatelliteData | undefined {
    if (!this.satellites.has(name) && parseSatellite(name) >= 0) {
      const series = () => this.timeline.series();
      const system = systemOf(parseSatellite(name));
      this.satellites.set(name, { system, vtec: series(), levelledTec: series(), roti: series() });
    }
    return this.satellites.get(name);
  }
}
