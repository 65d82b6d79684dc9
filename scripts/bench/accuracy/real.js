// Real days against published biases, real storms, and pairs of receivers.
import { honestShare, quantile, rmsError } from "../../../test/support/calibration.js";
import { againstEachOther, againstReference, casesOf, throughStorm } from "../../../test/support/real-stations.js";
import { report } from "../support/report.js";
import { errorQuantile, honest, median, row } from "./table.js";

export async function days() {
  const results = [];
  row(
    "Station-day",
    "RMS, hours 0-2",
    "RMS, hours 6-24",
    "Mean",
    "Median `sigma`",
    "Within 2 `sigma`",
    "`--final` RMS",
  );
  for (const day of casesOf("days")) {
    const live = await againstReference(day);
    const late = live.filter(({ hour }) => hour >= 6);
    const mean = late.reduce((sum, { error }) => sum + error, 0) / late.length;
    const [settled, final] = [rmsError(late), rmsError(await againstReference(day, { final: true }))];
    const early = rmsError(live.filter(({ hour }) => hour < 2));
    row(day.name, early, settled, mean, median(late.map(({ sigma }) => sigma)), honest(live), final);
    results.push({ live, settled, final });
  }
  const all = (name) => results.flatMap((result) => result[name]);
  report("median RMS, hours 6-24", median(all("settled")), "TECU", { most: 2 });
  report("worst RMS, hours 6-24", Math.max(...all("settled")), "TECU", { most: 6 });
  report("within 2 sigma", 100 * honestShare(all("live")), "%", { least: 85 });
  report("median RMS with --final", median(all("final")), "TECU", { most: 1.8 });
}

export async function storms() {
  row("Storm", "Highest `stec`", "Resets", "Drift of an arc's level: median", "Largest");
  for (const storm of casesOf("events").filter(({ steady }) => steady)) {
    const { rays, resets, driftsTec } = await throughStorm(storm);
    const highest = quantile(
      rays.map(({ stec }) => stec),
      1,
    );
    row(storm.name, highest.toFixed(0), String(resets), median(driftsTec), Math.max(...driftsTec));
  }
}

export async function pairs() {
  row("Pair", "Median", "99th percentile", "Within 2 `sigma`", "`--final`: median", "99th percentile");
  for (const pair of casesOf("pairs")) {
    const [live, final] = [await againstEachOther(pair), await againstEachOther(pair, { final: true })];
    const spread = (rays) => [errorQuantile(rays, 0.5), errorQuantile(rays, 0.99)];
    row(pair.name, ...spread(live), honest(live), ...spread(final));
  }
}
