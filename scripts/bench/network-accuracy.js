// What the network achieves on real networks and on simulated copies of the papers' tests, with each method on and off.
// The switches are those of --no-tomography and --no-prediction.
//
//   node scripts/bench/network-accuracy.js [real] [header] [rising] [dai] [storm]
import {
  coldStarts,
  daiNetwork,
  fixShares,
  realFigures,
  risingSatellites,
  stormNetwork,
} from "../../test/support/baseline-figures.js";
import { mean, needsNetworks, percent, realNetwork, rms } from "../../test/support/baselines.js";

const NETWORKS = ["netherlands", "iberia"];
/** Each gives ten cold starts. */
const SKIES = {
  "GPS alone": { seeds: [1, 2, 3, 8, 9, 10], systems: ["G"], leastPercent: 90 },
  "all systems": { seeds: [1] },
  "GPS alone, with plumes of 60 TECU": { seeds: [1, 2], systems: ["G"], plumeTec: 60 },
};
/** As far as a header's position is commonly off. */
const HEADER_ERROR_M = [1.5, -1, 1];

function report(text, holds, bar) {
  console.log(`  ${text}${bar ? `  ${holds ? "ok" : "SHORT"} (bar ${bar})` : ""}`);
  if (bar && !holds) process.exitCode = 1;
}

const onOrOff = (isOn) => (isOn ? "on" : "off");
const systemText = (name, { fixedPercent, residualM }) =>
  Number.isNaN(residualM) ? "" : `; ${name} ${fixedPercent.toFixed(1)} %, ${(1000 * residualM).toFixed(0)} mm`;

function reportReal(title, { baselines, correctionPercent, correctionRms, positionPercent }) {
  console.log(`${title}: GPS above 25 degrees against the whole day's solution; fixed and residual above 15`);
  for (const [station, { fixedPercent, wrongPercent, gps, glonass }] of Object.entries(baselines)) {
    const systems = systemText("GPS", gps) + systemText("GLONASS", glonass);
    report(`${station} ${fixedPercent.toFixed(1)} % fixed, ${wrongPercent.toFixed(2)} % wrong${systems}`);
  }
  report(`rover: corrections ${correctionRms.toFixed(3)} TECU RMS, ${correctionPercent.toFixed(1)} % within 2.7 cm`);
  report(`rover: ${positionPercent.toFixed(1)} % of positions within 10 cm from minute 10 on`);
}

async function real() {
  for (const name of NETWORKS) {
    const network = await realNetwork(name);
    for (const tomography of [true, false])
      reportReal(`${name}, tomography ${onOrOff(tomography)}`, realFigures(network, { tomography }));
  }
}

async function header() {
  const network = await realNetwork("iberia");
  for (const [which, exceptBase] of Object.entries({ "all but the base": true, all: false })) {
    const stations = network.stations.map((station, index) => {
      if (!station.positionM || (exceptBase && index === network.base)) return station;
      const positionM = station.positionM.map((metres, axis) => metres + HEADER_ERROR_M[(axis + index) % 3]);
      return { ...station, positionM, approximate: true };
    });
    reportReal(`iberia, ${which} with a header's position 2 m off`, realFigures({ ...network, stations }));
  }
}

const meanMinutes = (waits) => mean(waits.map(({ minutes }) => minutes));
const waitText = (waits) => `${meanMinutes(waits).toFixed(1)} (${waits.filter(({ fixed }) => !fixed).length} never)`;

async function rising() {
  console.log("mean minutes to fix a GPS satellite that is tracked from 15 degrees up");
  for (const [station, run] of Object.entries(risingSatellites(await realNetwork("netherlands")))) {
    const [on, off] = [true, false].map((spatialPrediction) =>
      run({ fromCutoff: true, spatialPrediction }).filter(({ sat }) => sat[0] === "G"),
    );
    const figures = `${waitText(on)} with the prediction, ${waitText(off)} without`;
    report(`DELF-${station}, ${on.length} rises: ${figures}`, meanMinutes(on) <= 5.5, station === "ZEGV" && 5.5);
  }
}

function dai() {
  console.log("Dai's test, simulated: three stations 50 km apart, GPS and GLONASS, 1 Hz, 4 hours, above 15 degrees");
  const { all, fixedPercent, rightPercent } = fixShares(daiNetwork(4 * 3600), { fromS: 0 });
  report(`${fixedPercent.toFixed(2)} % of ${all} double differences fixed`);
  report(`${rightPercent.toFixed(3)} % of the fixes are the true integers`, rightPercent >= 99.9, 99.9);
}

function reportStarts(title, runs, leastPercent) {
  const all = (key) => runs.flatMap((run) => run[key]);
  const within = (errorsM) => percent(errorsM.map((errorM) => errorM < 0.1));
  const atTen = all("atTenMinutesM").sort((a, b) => a - b);
  const bySeed = runs.map((run) => within(run.atTenMinutesM).toFixed(0));
  console.log(`Colombo's test, simulated: a storm, ${title}, ${atTen.length} cold starts`);
  report(
    `${within(atTen).toFixed(0)} % within 10 cm at minute 10 (${bySeed})`,
    within(atTen) >= leastPercent,
    leastPercent,
  );
  report(`median error then ${(100 * atTen[atTen.length >> 1]).toFixed(1)} cm`);
  report(`${within(all("laterM")).toFixed(1)} % of positions within 10 cm from then on`);
  report(
    `corrections ${rms(all("correctionErrors")).toFixed(2)} TECU RMS, sigma ${rms(all("correctionSigmas")).toFixed(2)}`,
  );
  report(`${percent(all("fixes")).toFixed(1)} % of the reference stations' double differences fixed, above 25 degrees`);
}

function storm() {
  for (const [sky, { seeds, leastPercent, ...settings }] of Object.entries(SKIES)) {
    const networks = seeds.map((seed) => stormNetwork({ ...settings, seed, durationS: 6 * 3600 }));
    for (const tomography of [true, false]) {
      const runs = networks.map((network) => coldStarts(network, { tomography }));
      reportStarts(`${sky}, tomography ${onOrOff(tomography)}`, runs, tomography && leastPercent);
    }
  }
}

const PARTS = { real, header, rising, dai, storm };
const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, name)) {
    console.error(`network-accuracy: no part "${name}"; there are ${Object.keys(PARTS).join(", ")}`);
    process.exit(2);
  }
  if (needsNetworks.skip && !["dai", "storm"].includes(name)) console.log(`${name}: skipped, ${needsNetworks.skip}`);
  else await PARTS[name]();
}
