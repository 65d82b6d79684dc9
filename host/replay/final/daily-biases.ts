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

/** The biases of one set of hardware. */
export class SpanBiases {
  /** By day, then by system and pair, then by satellite. */
  private readonly days = new Map<number, Map<string, Map<number, EstimatedBias>>>();

  constructor(
    readonly station: string,
    private readonly from: number,
    private readonly until: number,
  ) {}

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
      const span = { from: Math.max(day * DAY_S, this.from), until: Math.min((day + 1) * DAY_S, this.until) };
      if (span.until <= span.from) continue;
      if (!((group.get(satellite)?.sigmaTec ?? Number.NaN) <= sigmaTec))
        group.set(satellite, { system, satellite, signal, otherSignal, valueNs, sigmaNs, sigmaTec, ...span });
    }
  }

  get dayNumbers(): number[] {
    return [...this.days.keys()].sort((a, b) => a - b);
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

/** A change of receiver, cable or antenna begins a new span, in mid-day too. */
export class DailyBiases {
  /** In the order of the input. */
  constructor(private readonly spans: readonly SpanBiases[]) {}

  /** Those that have any bias. */
  get stations(): string[] {
    return [...new Set(this.spans.filter(({ dayNumbers }) => dayNumbers.length > 0).map(({ station }) => station))];
  }

  all(): EstimatedBias[] {
    return this.spans.flatMap((span) => span.dayNumbers.flatMap((day) => span.ofDay(day)));
  }

  ofDay(day: number): EstimatedBias[] {
    return this.spans.flatMap((span) => span.ofDay(day));
  }
}

/** Why `--bias` should not be given these biases, if it should not. */
export function warningAbout(biases: readonly EstimatedBias[]): string | undefined {
  const medianTec = medianSigmaTec(biases);
  return medianTec > UNSURE_TEC
    ? `the biases are known to only ${medianTec.toFixed(0)} TECU, while --bias takes them as exact. Estimate them from a day or more`
    : undefined;
}
