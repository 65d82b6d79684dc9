// Septentrio's ISMR rows (PolaRxS Application Manual 2.4.1): 62 columns for each satellite and minute.
import * as layout from "../../../assembly/contract/weather-layout.js";
import { WEEK_S } from "../../model/time.js";
import type { ScintMinute } from "../../records/tables/scint.js";
import { ismrSignals, sbfNumber } from "./numbering.js";

type Row = ArrayLike<number>;

const LONGEST_LOCK_S = 65534;
/** The receiver's state and the converter's version mean nothing here, but scripts read them as integers. */
const NO_CODE = 0;

function cell(value: number, width: number, decimals = 0): string {
  return (Number.isFinite(value) ? value.toFixed(decimals) : "nan").padStart(width);
}

const lockCell = (row: Row): string => cell(Math.min(row[layout.SCINT_LOCK_S], LONGEST_LOCK_S), 5);
const cn0Cell = (row: Row): string => cell(row[layout.SCINT_CN0], 4, 1);

function indexCells(row: Row): string[] {
  const sigmaPhis = [0, 1, 2, 3, 4].map((span) => layout.SCINT_SIGMA_PHIS + span);
  return [
    cn0Cell(row),
    ...[layout.SCINT_S4_TOTAL, layout.SCINT_S4_NOISE, ...sigmaPhis].map((column) => cell(row[column], 6, 3)),
    cell(row[layout.SCINT_DIVERGENCE_M], 7, 3),
    cell(row[layout.SCINT_DIVERGENCE_SIGMA_M], 6, 3),
  ];
}

/** The SI index, its numerator, and the phase spectrum's slope, which is not computed. */
function fadeCells(row: Row): string[] {
  const [peak, fade] = [row[layout.SCINT_PEAK_CN0], row[layout.SCINT_FADE_CN0]];
  return [cell((peak - fade) / (peak + fade), 6, 3), cell(peak - fade, 6, 3), cell(Number.NaN, 5)];
}

function satelliteLine(end: number, rows: readonly Float64Array[]): string {
  const [shared] = rows;
  const svid = sbfNumber(shared[layout.SCINT_SATELLITE]);
  const signals = ismrSignals(rows);
  if (svid === undefined || !signals.some(Boolean)) return "";
  const [first, ...others] = signals.map((row): Row => row ?? []);
  const second = rows.find((row) => row[layout.SCINT_SIGNAL] === shared[layout.SCINT_TEC_SIGNAL2]) ?? [];
  const quarters = shared.subarray(layout.SCINT_QUARTERS, layout.SCINT_QUARTERS + 8);
  const cells = [
    cell(Math.floor(end / WEEK_S), 4),
    cell(end % WEEK_S, 6),
    cell(svid, 3),
    cell(NO_CODE, 10),
    cell(Math.round(shared[layout.SCINT_AZIMUTH_DEG]) % 360, 3),
    cell(Math.round(shared[layout.SCINT_ELEVATION_DEG]), 3),
    ...indexCells(first),
    ...Array.from(quarters, (tec, index) => cell(tec, index % 2 === 0 ? 7 : 6, 3)),
    lockCell(first),
    cell(NO_CODE, 3),
    lockCell(second),
    cn0Cell(second),
    ...fadeCells(first),
    ...others.flatMap((row) => [...indexCells(row), lockCell(row), ...fadeCells(row)]),
    // The phase spectrum's density at 1 Hz is not computed either.
    ...signals.map(() => cell(Number.NaN, 8)),
  ];
  return `${cells.join(",")}\n`;
}

/** The lines of a minute, by SBF satellite number. */
export function ismrLines({ end, rows }: ScintMinute): string {
  const satellites = [...new Set(rows.map((row) => row[layout.SCINT_SATELLITE]))];
  satellites.sort((a, b) => (sbfNumber(a) ?? 0) - (sbfNumber(b) ?? 0));
  const rowsOf = (satellite: number): Float64Array[] => rows.filter((row) => row[layout.SCINT_SATELLITE] === satellite);
  return satellites.map((satellite) => satelliteLine(end, rowsOf(satellite))).join("");
}
