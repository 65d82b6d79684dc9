import t from "tap";
import { realFigures, risingSatellites } from "../../support/baseline-figures.js";
import { mean, needsNetworks, realNetwork } from "../../support/baselines.js";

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
