import { honestShare, quantile } from "../../../test/support/calibration.js";

/** Prints a row of a Markdown table; numbers get one decimal. */
export function row(...cells) {
  console.log(`| ${cells.map((cell) => (typeof cell === "number" ? cell.toFixed(1) : cell)).join(" | ")} |`);
}

export const median = (values) =>
  (quantile(values, 0.5) -
    quantile(
      values.map((value) => -value),
      0.5,
    )) /
  2;
export const honest = (records) => `${(100 * honestShare(records)).toFixed(0)} %`;
export const errorQuantile = (records, fraction) =>
  quantile(
    records.map(({ error }) => Math.abs(error)),
    fraction,
  );
