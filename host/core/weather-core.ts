// The typed face of the station core's space weather (assembly/weather/).
import * as layout from "../../assembly/contract/weather-layout.js";
import type { Rows } from "../records/batch.js";

export interface WeatherExports {
  memory: WebAssembly.Memory;
  weatherStatusBuffer(): number;
  alertBuffer(): number;
  thresholdBuffer(): number;
  scintBuffer(): number;
  finishWeather(): void;
}

/** Where each kind of alert begins. docs/space-weather.md says what is measured. */
export interface AlertThresholds {
  /** TECU a minute, under an overhead Sun. */
  flareRate: number;
  /** Vertical TECU at a period of 4 minutes; it grows with the period. */
  disturbanceTec: number;
  /** TECU a minute. */
  irregularityRoti: number;
  scintillationS4: number;
  /** Radians. */
  scintillationSigmaPhi: number;
}

/** In the order of MEASURE_... of contract/weather-layout.ts. */
export const DEFAULT_THRESHOLDS: Readonly<AlertThresholds> = {
  flareRate: 0.25,
  disturbanceTec: 0.15,
  irregularityRoti: 0.5,
  scintillationS4: 0.3,
  scintillationSigmaPhi: 0.3,
};

export class WeatherCore {
  /** Follows STATUS_... of contract/weather-layout.ts. */
  readonly status: Float64Array;

  constructor(private readonly exports: WeatherExports) {
    this.status = this.view(exports.weatherStatusBuffer(), layout.STATUS_LENGTH);
  }

  setThresholds(given: Partial<AlertThresholds>): void {
    const names = Object.keys(DEFAULT_THRESHOLDS) as (keyof AlertThresholds)[];
    const values = names.map((name) => given[name] ?? DEFAULT_THRESHOLDS[name]);
    const wrong = values.findIndex((value) => !(value > 0));
    if (wrong >= 0) throw new RangeError(`${names[wrong]} must be a number above zero, not ${values[wrong]}`);
    this.view(this.exports.thresholdBuffer(), layout.MEASURES).set(values);
  }

  /** Follows ALERT_... */
  alert(kind: number): Float64Array {
    const all = this.view(this.exports.alertBuffer(), layout.ALERT_KINDS * layout.ALERT_STRIDE);
    return all.subarray(kind * layout.ALERT_STRIDE);
  }

  /** The last minute that was closed, as SCINT_... */
  get scintillation(): Rows {
    const count = this.status[layout.STATUS_SCINT_COUNT];
    return { values: this.view(this.exports.scintBuffer(), count * layout.SCINT_STRIDE), count };
  }

  /** Closes the last minute and ends every alert. */
  finish(): void {
    this.exports.finishWeather();
  }

  private view(address: number, length: number): Float64Array {
    return new Float64Array(this.exports.memory.buffer, address, length);
  }
}
