import t from "tap";
import { ROW_CODE1_M, ROW_CODE2_M, ROW_SATELLITE, ROW_STRIDE } from "../../../dist/assembly/contract/layout.js";
import { realFigures, risingSatellites } from "../../support/baseline-figures.js";
import {
  mean,
  needsNetworks,
  percent,
  realNetwork,
  recordedNetwork,
  rms,
  solveEpochs,
} from "../../support/baselines.js";
import { dataPath, needsData } from "../../support/environment.js";

/** Each limit lies a little below what the benchmark measures. */
function holds(t, figures, { correctionRms, correctionPercent, positionPercent }) {
  for (const [name, { fixedPercent, wrongPercent, gps }] of Object.entries(figures.baselines)) {
    t.ok(fixedPercent >= 98.5 && gps.fixedPercent >= 97, `${name}: ${fixedPercent} and ${gps.fixedPercent} % fixed`);
    t.ok(wrongPercent <= 0.05, `${name}: ${wrongPercent} % wrong`);
  }
  t.ok(figures.correctionRms <= correctionRms, `corrections are ${figures.correctionRms} TECU off`);
  t.ok(figures.correctionPercent >= correctionPercent, `${figures.correctionPercent} % of them within 2.7 cm`);
  t.ok(figures.positionPercent >= positionPercent, `${figures.positionPercent} % of positions within 10 cm`);
  t.same(figures.contradictions, []);
}

t.test("the Dutch network, with broadcast orbits", needsNetworks, async (t) => {
  const network = await realNetwork("netherlands");
  const figures = realFigures(network);
  holds(t, figures, { correctionRms: 0.125, correctionPercent: 94.5, positionPercent: 99 });

  const { gps, glonass } = figures.baselines.ZEGV;
  t.ok(glonass.fixedPercent > 99.5, `GLONASS between Topcon and Septentrio: ${glonass.fixedPercent} % fixed`);
  t.ok(glonass.residualM < 1.3 * gps.residualM, `residuals of ${glonass.residualM} m against GPS's ${gps.residualM}`);

  const stations = ["DELF", "ZEGV"].map((wanted) => network.stations.find(({ name }) => name === wanted));
  const { ZEGV } = risingSatellites({ ...network, stations, base: 0 });
  const [helped, alone] = [true, false].map((spatialPrediction) =>
    mean(ZEGV({ fromCutoff: true, spatialPrediction }).map(({ minutes }) => minutes)),
  );
  t.ok(helped <= 0.3 && helped < alone, `a rising satellite takes ${helped} minutes, and ${alone} without prediction`);
});

t.test("the Iberian network, with precise orbits and GPS alone", needsNetworks, async (t) => {
  const network = await realNetwork("iberia");
  const limits = { correctionRms: 0.25, correctionPercent: 80, positionPercent: 87 };
  holds(t, realFigures(network), limits);

  // Ninety seconds of bad codes at the base, in the second hour.
  const [first] = network.stations[network.base].epochs.keys();
  const spoil = (value, at, values) => {
    const column = at % ROW_STRIDE;
    const isCode = column === ROW_CODE1_M || column === ROW_CODE2_M;
    return isCode ? value + 150 * Math.sin(7 * values[at - column + ROW_SATELLITE]) : value;
  };
  const edit = (rows, station, time) =>
    station === network.base && Math.abs(time - first - 5400) <= 30
      ? { ...rows, values: rows.values.map(spoil) }
      : rows;
  holds(t, realFigures(network, { edit }), limits);
});

t.test("two makes of receiver 15 m apart see no TEC between them, on any system", needsData, async (t) => {
  const day = (name) => dataPath("days/2020-001", name);
  const site = (name, positionM) => ({ name, positionM, path: day(`${name}00PER_R_20200010000_01D_30S_MO.crx.gz`) });
  // Rounded to the metre: the network has to find the antennas itself.
  const sites = [site("AREG", [1942816, -5804077, -1796884]), site("AREQ", [1942826, -5804070, -1796894])];
  const network = await recordedNetwork(sites, [day("WUM0MGXFIN_20200010000_01D_15M_ORB.SP3.gz")]);
  const records = [];
  for (const { core, time, elapsedS } of solveEpochs(network, { maskDeg: 20 })) {
    if (elapsedS >= 3600 && time % 600 === 0) records.push(...core.differences(1, ""));
  }
  for (const system of "GRE") {
    const own = records.filter(({ sat }) => sat[0] === system);
    t.ok(percent(own.map(({ fix }) => fix === "full")) > 99, `${system}: ${own.length} double differences`);
    t.ok(rms(own.map(({ ddTec }) => ddTec)) < 0.05, `${system}: ${rms(own.map(({ ddTec }) => ddTec))} TECU`);
  }
});
