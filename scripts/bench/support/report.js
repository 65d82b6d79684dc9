/** Prints a figure. One that misses its bar, `{ most }` or `{ least }`, makes the benchmark fail. */
export function report(name, value, unit, { most, least } = {}) {
  const bar = most ?? least;
  const met = most === undefined ? value >= least : value <= most;
  const verdict = bar === undefined ? "" : `  ${met ? "ok  " : "MISS"} (bar ${bar})`;
  console.log(`${name.padEnd(64)}${value.toFixed(2).padStart(8)} ${unit.padEnd(2)}${verdict}`.trimEnd());
  if (bar !== undefined && !met) process.exitCode = 1;
}
