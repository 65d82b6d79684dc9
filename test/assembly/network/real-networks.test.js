import t from "tap";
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

function holdsBars(t, figures, { near, corrections, positions }) {
  for (const [name, { fixedPercent, wrongPercent }] of Object.entries(figures.baselines)) {
    t.ok(fixedPercent >= (near.includes(name) ? 90 : 75), `${name}: ${fixedPercent} % fixed`);
    t.ok(wrongPercent <= (near.includes(name) ? 1 : 3), `${name}: ${wrongPercent} % wrong`);
  }
  t.ok(figures.correctionPercent >= corrections, `${figures.correctionPercent} % of corrections within 2.7 cm`);
  t.ok(figures.positionPercent >= positions, `${figures.positionPercent} % of positions within 10 cm`);
  t.same(figures.contradictions, []);
}

t.test("the Dutch network, with broadcast orbits", needsNetworks, async (t) => {
  const network = await realNetwork("netherlands");
  const figures = realFigures(network);
  holdsBars(t, figures, { near: ["ZEGV", "EIJS", "WSRA"], corrections: 92, positions: 90 });

  const { gps, glonass } = figures.baselines.ZEGV;
  t.ok(glonass.fixedPercent > 95, `GLONASS between Topcon and Septentrio: ${glonass.fixedPercent} % fixed`);
  t.ok(glonass.residualM < 1.3 * gps.residualM, `residuals of ${glonass.residualM} m against GPS's ${gps.residualM}`);

  const stations = ["DELF", "ZEGV"].map((wanted) => network.stations.find(({ name }) => name === wanted));
  const { ZEGV } = risingSatellites({ ...network, stations, base: 0 });
  const [helped, alone] = [true, false].map((spatialPrediction) =>
    mean(ZEGV({ fromCutoff: true, spatialPrediction }).map(({ minutes }) => minutes)),
  );
  t.ok(helped <= 5.5 && helped < alone, `a rising satellite takes ${helped} minutes, and ${alone} without prediction`);
});

t.test("the Iberian network, with precise orbits and GPS alone", needsNetworks, async (t) => {
  holdsBars(t, realFigures(await realNetwork("iberia")), { near: [], corrections: 70, positions: 60 });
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
