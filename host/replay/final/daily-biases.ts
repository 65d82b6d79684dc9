// The smoothed biases of each GPS day. One station sees only the sum of a satellite's and the receiver's bias, so the
// receiver's is taken as the mean over the satellites of a system and pair, as the analysis centres do.
import * as journal from "../../../assembly/contract/journal-layout.js";
import type { EstimatedBias } from "../../model/biases.js";
import { systemOf } from "../../model/names.js";
import { DAY_S } from "../../model/time.js";

/** A bias that is less sure than this, and than twice the day's median, would mislead whoever trusts it. */
const UNSURE_TEC = 3;
/** A time tag may lie a little before midnight, and a day's file may end with the next day's first epoch. */
const MIDNIGHT_MARGIN_S = 1;

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

function medianSigmaTec(biases: readonly EstimatedBias[]): number {
  return biases.map(({ sigmaTec }) => sigmaTec).sort((a, b) => a - b)[biases.length >> 1];
}

export class DailyBiases {
  /** By day, then by system and pair, then by satellite. */
  private readonly days = new Map<number, Map<string, Map<number, EstimatedBias>>>();

  /** Takes the bias at an arc's end. A day keeps the surest. */
  add(mark: Float64Array): void {
    const [satellite, signal, otherSignal] = [
      mark[journal.MARK_SATELLITE],
      mark[journal.MARK_SIGNAL1],
      mark[journal.MARK_SIGNAL2],
    ];
    const system = systemOf(satellite);
    const key = `${system} ${signal} ${otherSignal}`;
    const sigmaTec = Math.sqrt(mark[journal.MARK_VARIANCE_FACTOR] * mark[journal.MARK_VARIANCE]);
    const valueNs = mark[journal.MARK_VALUE] / mark[journal.MARK_TEC_PER_NS];
    const sigmaNs = sigmaTec / Math.abs(mark[journal.MARK_TEC_PER_NS]);
    const first = Math.floor((mark[journal.MARK_START] + MIDNIGHT_MARGIN_S) / DAY_S);
    for (let day = first; day * DAY_S < mark[journal.MARK_END] - MIDNIGHT_MARGIN_S; day++) {
      const groups = this.days.get(day) ?? new Map<string, Map<number, EstimatedBias>>();
      const group = groups.get(key) ?? new Map<number, EstimatedBias>();
      this.days.set(day, groups.set(key, group));
      const span = { from: day * DAY_S, until: (day + 1) * DAY_S };
      if (!((group.get(satellite)?.sigmaTec ?? Number.NaN) <= sigmaTec))
        group.set(satellite, { system, satellite, signal, otherSignal, valueNs, sigmaNs, sigmaTec, ...span });
    }
  }

  /** Each day's satellites and receiver. */
  all(): EstimatedBias[] {
    return [...this.days.keys()].sort((a, b) => a - b).flatMap((day) => this.ofDay(day));
  }

  /** `day` counts from the start of GPS time. */
  ofDay(day: number): EstimatedBias[] {
    const groups = [...(this.days.get(day) ?? [])].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
    const limitTec = Math.max(UNSURE_TEC, 2 * medianSigmaTec(groups.flatMap(([, group]) => [...group.values()])));
    return groups.flatMap(([, group]) => {
      const sure = [...group]
        .sort(([a], [b]) => a - b)
        .map(([, bias]) => bias)
        .filter(({ sigmaTec }) => sigmaTec <= limitTec);
      if (sure.length === 0) return [];
      const [valueNs, sigmaNs, sigmaTec] = (["valueNs", "sigmaNs", "sigmaTec"] as const).map((name) =>
        mean(sure.map((bias) => bias[name])),
      );
      const satellites = sure.map((bias) => ({ ...bias, valueNs: bias.valueNs - valueNs }));
      return [...satellites, { ...sure[0], satellite: undefined, valueNs, sigmaNs, sigmaTec }];
    });
  }
}

/** Why `--bias` should not be given these biases, if it should not. */
export function warningAbout(biases: readonly EstimatedBias[]): string | undefined {
  const medianTec = medianSigmaTec(biases);
  return medianTec > UNSURE_TEC
    ? `the biases are known to only ${medianTec.toFixed(0)} TECU, while --bias takes them as exact. Estimate them from a day or more`
    : undefined;
}
