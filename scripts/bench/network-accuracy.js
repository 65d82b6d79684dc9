// What the network's numerics achieve, on real networks and on simulated copies of the papers' tests.
//
//   node scripts/bench/network-accuracy.js [real] [rising] [wide-lane] [dai] [storm]

import { frequencyHz, GPS, IONOSPHERE_CONSTANT, LIGHT_SPEED } from "../../dist/assembly/contract/constellations.js";
import { parseSatellite } from "../../dist/host/model/names.js";
import { DEGREE, horizonAt, placeOf, plus } from "../../dist/host/simulator/geometry.js";
import {
  coldStarts,
  daiNetwork,
  fixShares,
  realFigures,
  referencesOf,
  risingSatellites,
  stormNetwork,
} from "../../test/support/baseline-figures.js";
import { mean, needsNetworks, percent, realNetwork, rms, solveEpochs } from "../../test/support/baselines.js";
import { interpolate } from "../../test/support/tomography.js";

const STORM_SEEDS = [1, 2, 3];
const ELEVATIONS_DEG = [10, 20, 30, 40, 50, 90];
const [L1_HZ, L2_HZ] = [1, 2].map((band) => frequencyHz(GPS, band, 0));
const WIDE_LANE_M = LIGHT_SPEED / (L1_HZ - L2_HZ);
const WIDE_LANE_M_PER_TECU = IONOSPHERE_CONSTANT / (L1_HZ * L2_HZ);

function report(text, holds, bar) {
  console.log(`  ${text}${bar ? `  ${holds ? "ok" : "SHORT"} (bar ${bar})` : ""}`);
  if (bar && !holds) process.exitCode = 1;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const systemText = (name, { fixedPercent, residualM }) =>
  Number.isNaN(residualM) ? "" : `; ${name} ${fixedPercent.toFixed(1)} %, ${(1000 * residualM).toFixed(0)} mm`;

async function real() {
  for (const name of ["netherlands", "iberia"]) {
    const { baselines, correctionPercent, correctionRms, positionPercent } = realFigures(await realNetwork(name));
    console.log(`${name}: GPS above 25 degrees against the whole day's solution; fixed and residual above 15`);
    for (const [station, { fixedPercent, wrongPercent, gps, glonass }] of Object.entries(baselines)) {
      const systems = systemText("GPS", gps) + systemText("GLONASS", glonass);
      report(`${station} ${fixedPercent.toFixed(1)} % fixed, ${wrongPercent.toFixed(2)} % wrong${systems}`);
    }
    report(`rover: corrections ${correctionRms.toFixed(2)} TECU RMS, ${correctionPercent.toFixed(1)} % within 2.7 cm`);
    report(`rover: ${positionPercent.toFixed(1)} % of positions within 10 cm from minute 10 on`);
  }
}

const meanMinutes = (waits) => mean(waits.map(({ minutes }) => minutes));
const waitText = (waits) => `${meanMinutes(waits).toFixed(1)} (${waits.filter(({ fixed }) => !fixed).length} never)`;

async function rising() {
  const runs = risingSatellites(await realNetwork("netherlands"));
  for (const fromCutoff of [true, false]) {
    console.log(
      `mean minutes to fix a GPS satellite that rises through 15 degrees, tracked from ${fromCutoff ? 15 : 6}`,
    );
    for (const [station, run] of Object.entries(runs)) {
      const [helped, alone] = [true, false].map((spatialPrediction) =>
        run({ fromCutoff, spatialPrediction }).filter(({ sat }) => sat[0] === "G"),
      );
      const figures = `${waitText(helped)} with the spatial prediction, ${waitText(alone)} without`;
      const holds = meanMinutes(helped) <= 5.5;
      report(`DELF-${station}, ${helped.length} rises: ${figures}`, holds, station === "ZEGV" && 5.5);
    }
  }
}

/** Colombo's figure 3. The fixed integers give the truth: what the wide-lane phase holds besides them and the range. */
function wideLaneSuccess(title, network, satelliteAt) {
  const { stations, base } = network;
  const trials = [];
  for (const { core, time, elapsedS } of solveEpochs(network)) {
    for (const station of elapsedS >= 3600 && time % 120 === 0 ? referencesOf(network) : []) {
      const slant = (at, sat) => core.tomography.slant(stations[at].positionM, satelliteAt(time, sat))?.tec ?? 0;
      const single = (sat) => slant(station, sat) - slant(base, sat);
      for (const { fix, sat, refSat, ddTec, residual, el } of core.differences(station, "")) {
        if (fix !== "full") continue;
        const rounds = (tec) => Math.abs(residual + WIDE_LANE_M_PER_TECU * tec) < WIDE_LANE_M / 2;
        trials.push({ el, helped: rounds(ddTec - single(sat) + single(refSat)), alone: rounds(ddTec) });
      }
    }
  }
  console.log(`${title}: % of wide lanes that one epoch's phase rounds rightly`);
  ELEVATIONS_DEG.slice(1).forEach((topDeg, index) => {
    const band = trials.filter(({ el }) => el >= ELEVATIONS_DEG[index] && el < topDeg);
    const [helped, alone] = ["helped", "alone"].map((key) => percent(band.map((trial) => trial[key])).toFixed(1));
    report(
      `${ELEVATIONS_DEG[index]}-${topDeg} degrees: ${helped} with the tomography, ${alone} without (${band.length})`,
    );
  });
}

async function wideLane() {
  const storm = stormNetwork({ systems: ["G"], durationS: 6 * 3600 });
  const { truth, positionM } = storm.stations[storm.base];
  const { east, north, up } = horizonAt(placeOf(positionM));
  wideLaneSuccess("simulated storm", storm, (time, sat) => {
    const [el, az] = [truth.get(time)[sat].el * DEGREE, truth.get(time)[sat].az * DEGREE];
    // A GPS satellite is 20,200 km away in the zenith and 25,800 km at the horizon.
    const distanceM = 25.8e6 - 5.6e6 * Math.sin(el);
    const level = plus(
      plus(positionM, east, distanceM * Math.cos(el) * Math.sin(az)),
      north,
      distanceM * Math.cos(el) * Math.cos(az),
    );
    return plus(level, up, distanceM * Math.sin(el));
  });
  if (needsNetworks.skip) return;
  const iberia = await realNetwork("iberia");
  wideLaneSuccess("iberia", iberia, (time, sat) =>
    interpolate(iberia.orbits.samplesAt(parseSatellite(sat), time), time),
  );
}

function dai() {
  console.log("Dai's test, simulated: three stations 50 km apart, GPS and GLONASS, 1 Hz, 4 hours, above 15 degrees");
  const { all, fixedPercent, rightPercent } = fixShares(daiNetwork(4 * 3600), { fromS: 0 });
  report(`${fixedPercent.toFixed(2)} % of ${all} double differences fixed`);
  report(`${rightPercent.toFixed(3)} % of the fixes are the true integers`, rightPercent >= 99.9, 99.9);
}

function storm() {
  for (const [sky, settings] of Object.entries({ "all systems": {}, "GPS alone": { systems: ["G"] } })) {
    const runs = STORM_SEEDS.map((seed) => coldStarts(stormNetwork({ ...settings, seed, durationS: 6 * 3600 })));
    const all = (key) => runs.flatMap((run) => run[key]);
    const [atTen, later] = ["atTenMinutesM", "laterM"].map((key) => percent(all(key).map((errorM) => errorM < 0.1)));
    const medianM = median(all("atTenMinutesM"));
    console.log(`Colombo's test, simulated: a storm, ${sky}, ${all("atTenMinutesM").length} cold starts`);
    report(`median error after 10 minutes ${medianM.toFixed(3)} m`, medianM < 0.1, 0.1);
    report(
      `within 10 cm: ${atTen.toFixed(0)} % of starts after 10 minutes, ${later.toFixed(1)} % of positions from then on`,
    );
    report(
      `corrections ${rms(all("correctionErrors")).toFixed(2)} TECU RMS, sigma ${rms(all("correctionSigmas")).toFixed(2)}`,
    );
  }
}

const PARTS = { real, rising, "wide-lane": wideLane, dai, storm };
const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, name)) {
    console.error(`network-accuracy: no part "${name}"; there are ${Object.keys(PARTS).join(", ")}`);
    process.exit(2);
  }
  if (needsNetworks.skip && ["real", "rising"].includes(name)) console.log(`${name}: skipped, ${needsNetworks.skip}`);
  else await PARTS[name]();
}
