// The computer's temperature and power supply, from sysfs.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { BoardReadings } from "../../pipeline/health.js";

/** A dip in the supply shows as `now` for one record, and then as `earlier` for a day. */
const NOW_MS = 60_000;
const EARLIER_MS = 86_400_000;

function readText(path: string): string | undefined {
  try {
    return readFileSync(path, "latin1").trim();
  } catch {
    return undefined;
  }
}

export class Board {
  private alarmPath?: string;
  private alarmAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly classes = "/sys/class") {}

  /** Call it every second: the kernel's raspberrypi-hwmon driver holds an alarm for only two. */
  poll(): void {
    if (this.alarmPath && readText(this.alarmPath) === "1") this.alarmAt = performance.now();
  }

  read(): BoardReadings {
    // The driver is a module, and may be loaded after the station has started.
    this.alarmPath ??= this.findAlarm();
    this.poll();
    const millidegrees = Number.parseInt(readText(join(this.classes, "thermal/thermal_zone0/temp")) ?? "", 10);
    const ageMs = performance.now() - this.alarmAt;
    const underVoltage = ageMs <= NOW_MS ? "now" : ageMs <= EARLIER_MS ? "earlier" : "no";
    return {
      boardTemperature: Number.isFinite(millidegrees) ? Math.round(millidegrees / 100) / 10 : undefined,
      underVoltage: this.alarmPath === undefined ? undefined : underVoltage,
    };
  }

  private findAlarm(): string | undefined {
    try {
      const folder = join(this.classes, "hwmon");
      const sensor = readdirSync(folder).find((name) => readText(join(folder, name, "name")) === "rpi_volt");
      return sensor && join(folder, sensor, "in0_lcrit_alarm");
    } catch {
      return undefined;
    }
  }
}
