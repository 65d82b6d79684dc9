import fc from "fast-check";
import t from "tap";
import { needsNetworks, realNetwork, rms } from "../support/baselines.js";
import { bareTomography, constellationAt, leftOutDifferences, placeAt, RADIAN } from "../support/tomography.js";

const EARTH_M = 6_371_000;
/** 2.7 cm of L1 minus L2, the most that fixing both tolerates. */
const CRITICAL_TECU = 0.257;
const START = 2300 * 604800;
const minus = (a, b) => a.map((value, axis) => value - b[axis]);
const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));
const sineOfElevation = (receiverM, satelliteM) => dot(unit(receiverM), unit(minus(satelliteM, receiverM)));

/** Sums `perMetre(heightM, sunFixedUnitVector)` along a ray in small steps. */
function integrate(perMetre, time, receiverM, satelliteM, stepM) {
  const direction = unit(minus(satelliteM, receiverM));
  const turn = ((time % 86400) / 240) * RADIAN;
  let sum = 0;
  for (let distanceM = stepM / 2; ; distanceM += stepM) {
    const [x, y, z] = [0, 1, 2].map((axis) => receiverM[axis] + distanceM * direction[axis]);
    const radiusM = Math.sqrt(x * x + y * y + z * z);
    if (radiusM > EARTH_M + 1500e3) return sum;
    const sunFixed = [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn), z];
    sum +=
      stepM *
      perMetre(
        radiusM - EARTH_M,
        sunFixed.map((value) => value / radiusM),
      );
  }
}

/** A Chapman layer under the Sun, which is nothing like two layers of voxels. */
function chapman(heightM, [x, y, z]) {
  const reduced = (heightM - 350e3) / 60e3;
  return ((25 - 12 * x + 4 * y - 8 * z * z) * Math.exp(0.5 * (1 - reduced - Math.exp(-reduced)))) / (4.133 * 60e3);
}

/** An empty field's slant TEC is the plasmasphere alone. */
const empty = bareTomography();
function plasmasphere(time, receiverM, satelliteM) {
  empty.importState({
    gpsTime: time,
    grid: { latitudeDeg: 3, longitudeDeg: 5, heightsKm: [60, 740, 1420] },
    voxels: [],
  });
  empty.update(time, []);
  return empty.slant(receiverM, satelliteM).tec;
}

const trueTec = (...ray) => integrate(chapman, ...ray, 25e3) + plasmasphere(...ray);

function raysAt(time, stationsM) {
  const satellitesM = constellationAt(time);
  return stationsM.flatMap((receiverM, station) =>
    satellitesM.flatMap((satelliteM, satellite) => {
      if (sineOfElevation(receiverM, satelliteM) < 0.17) return [];
      const phaseTec = trueTec(time, receiverM, satelliteM) + 1e5 * Math.sin(31 * station + satellite);
      return { station, satellite, receiverM, satelliteM, phaseTec };
    }),
  );
}

function feed(tomography, stationsM, from, hours, edit = (rays) => rays) {
  const until = from + hours * 3600;
  for (let time = from; time <= until; time += 120) tomography.update(time, edit(raysAt(time, stationsM), time));
  return until;
}

/** Errors of slant TEC at a place, of its double differences against a station, and of assuming those are zero. */
function errorsAt(tomography, time, placeM, baseM) {
  const high = constellationAt(time).filter((satelliteM) => sineOfElevation(placeM, satelliteM) > 0.35);
  const miss = (receiverM, satelliteM) =>
    tomography.slant(receiverM, satelliteM).tec - trueTec(time, receiverM, satelliteM);
  const doubled = (of) =>
    high.map((satelliteM) => of(placeM, satelliteM) - of(baseM, satelliteM)).map((value, _, all) => value - all[0]);
  return {
    slant: rms(high.map((satelliteM) => miss(placeM, satelliteM))),
    sigmas: rms(high.map((satelliteM) => miss(placeM, satelliteM) / tomography.slant(placeM, satelliteM).sigma)),
    difference: rms(doubled(miss)),
    noModel: rms(doubled((...ends) => trueTec(time, ...ends))),
  };
}

const around = (lat, lon) => [placeAt(lat + 3, lon), placeAt(lat - 3, lon - 5), placeAt(lat - 3, lon + 5)];
const EUROPE = around(45, 5);

t.test("ray lengths are exact, wherever the ray points", async (t) => {
  const grid = { latitudeDeg: 10, longitudeDeg: 20, heightsKm: [100, 500, 1300] };
  const filled = (contentOf) => {
    const tomography = bareTomography(grid);
    // The poleward rings have 3, 9 and 15 columns of 18, but never fewer than 4.
    const perLayer = 12 * 18 + 2 * (4 + 9 + 15);
    const voxels = Array.from({ length: 2 * perLayer }, (_, cell) => [
      cell,
      contentOf(Math.floor(cell / perLayer)),
      1e-12,
    ]);
    tomography.importState({ gpsTime: START, grid, voxels });
    tomography.update(START, []);
    return tomography;
  };
  const layers = filled((layer) => [20, 3][layer]);
  const degrees = (most) =>
    fc.oneof(fc.double({ min: -most, max: most, noNaN: true }), fc.constantFrom(-most, 0, most));
  const hasExactLengths = (lat, lon, toLat, toLon) => {
    const receiverM = placeAt(lat, lon);
    const satelliteM = placeAt(toLat, toLon).map((value) => 4 * value);
    const sine = sineOfElevation(receiverM, satelliteM);
    fc.pre(sine > 0.001);
    const radiusM = Math.hypot(...receiverM);
    const [bottom, middle, top] = grid.heightsKm.map((km) =>
      Math.sqrt((EARTH_M + km * 1e3) ** 2 - radiusM ** 2 * (1 - sine ** 2)),
    );
    const expected = (20 * (middle - bottom)) / 400e3 + (3 * (top - middle)) / 800e3;
    return (
      Math.abs(layers.slant(receiverM, satelliteM).tec - plasmasphere(START, receiverM, satelliteM) - expected) < 1e-6
    );
  };
  const property = fc.property(degrees(90), degrees(180), degrees(90), degrees(180), hasExactLengths);
  t.doesNotThrow(() => fc.assert(property, { seed: 7, numRuns: 2000 }));
});

for (const [where, stationsM, placeM] of [
  ["in middle latitudes", EUROPE, placeAt(44, 5)],
  ["across the date line", around(-20, 180), placeAt(-21, -179.5)],
  [
    "around the south pole",
    [placeAt(-90, 0), placeAt(-84, 100), placeAt(-84, -140), placeAt(-85, -20)],
    placeAt(-86, 160),
  ],
]) {
  t.test(`it predicts a place that it never saw, ${where}`, async (t) => {
    const tomography = bareTomography();
    const errors = errorsAt(tomography, feed(tomography, stationsM, START - 3600, 2), placeM, stationsM[0]);
    t.ok(
      errors.difference < CRITICAL_TECU && errors.difference < errors.noModel / 4,
      `differences: ${JSON.stringify(errors)}`,
    );
    t.ok(errors.slant < 2, "absolute TEC");
    t.ok(errors.sigmas < 2, "sigma covers the error");
  });
}

t.test("a travelling wave is found, and dropped when it ends", async (t) => {
  // 5 % of the layer, 500 km long, going south-east with a period of 30 minutes.
  const waveTec = (time, receiverM, satelliteM) => {
    const turn = ((time % 86400) / 240) * RADIAN;
    const density = (heightM, [x, y, z]) => {
      const alongKm = 6371 * (0.6 * (y * Math.cos(turn) - x * Math.sin(turn)) - 0.8 * Math.asin(z));
      return 0.05 * chapman(heightM, [0, 0, z]) * Math.sin(2 * Math.PI * (alongKm / 500 - (time - START) / 1800));
    };
    return integrate(density, time, receiverM, satelliteM, 25e3);
  };
  const stationsM = [...EUROPE, placeAt(46.5, 9.5)];
  const disturb = (rays, time) =>
    rays.map((ray) => ({ ...ray, phaseTec: ray.phaseTec + waveTec(time, ray.receiverM, ray.satelliteM) }));
  const tomography = bareTomography();
  const end = feed(tomography, stationsM, START, 1, disturb);
  const [{ amplitudeTec, wavelengthKm, periodS, azimuthDeg }, ...others] = tomography.waves;
  const found = JSON.stringify(tomography.waves);
  t.ok(Math.abs(wavelengthKm - 500) < 40 && Math.abs(periodS - 1800) < 60 && Math.abs(azimuthDeg - 143) < 5, found);
  t.ok(Math.abs(amplitudeTec - 1.05) < 0.15 && others.every((other) => other.amplitudeTec < 0.3), found);
  feed(tomography, stationsM, end + 120, 1.2);
  t.same(tomography.waves, []);
});

t.test("only lit voxels are held, so a day costs no more than its first hours", async (t) => {
  const tomography = bareTomography();
  const sizes = [0, 1, 2, 3, 4, 5].map(
    (part) => feed(tomography, EUROPE.slice(0, 1), START + part * 14520, 4) && tomography.states,
  );
  t.ok(Math.max(...sizes) < 350, String(sizes));
  t.ok(tomography.vertical(48, 5).tec > 0);
  t.equal(tomography.vertical(48, 90), undefined, "unlit is unknown");
  t.equal(tomography.vertical(Number.NaN, 5), undefined);
  tomography.update(START + 2 * 86400, []);
  t.equal(tomography.vertical(48, 5), undefined, "and so is everything, long after the last ray");
});

t.test("a missed slip, an absurd phase and new arcs do no harm", async (t) => {
  const tomography = bareTomography();
  const spoil = (rays, time) =>
    rays.map((ray, index) => {
      if (time === START + 6000 && index < 3) return { ...ray, phaseTec: [1e12, Number.NaN, -40][index] };
      if (time > START + 4800 && ray.station === 1 && ray.satellite % 3 === 0)
        return { ...ray, phaseTec: ray.phaseTec + 9 };
      return time > START + 5400 && ray.station === 2
        ? { ...ray, arc: 2, phaseTec: ray.phaseTec + 0.3 * ray.satellite }
        : ray;
    });
  const errors = errorsAt(tomography, feed(tomography, EUROPE, START, 2, spoil), placeAt(44, 5), EUROPE[0]);
  t.ok(errors.difference < CRITICAL_TECU && errors.slant < 2, JSON.stringify(errors));
});

t.test("of many stations a well-spread few are used, and a silent one is replaced", async (t) => {
  const crowd = Array.from({ length: 40 }, (_, index) => placeAt(45 + index / 100, 5));
  const tomography = bareTomography();
  feed(tomography, [...crowd, placeAt(10, 5)], START, 0.1);
  t.ok(tomography.vertical(10, 5), "the far station at the end of the list is among them");
  const voxels = tomography.exportState().voxels.length;
  t.ok(tomography.states - voxels <= 24 * 12, "24 stations' arcs");
  feed(tomography, crowd, START + 480, 0.25, (rays) => rays.filter(({ station }) => station === 38));
  t.equal(tomography.updatedAt, START + 1320);
  t.ok(tomography.states > tomography.exportState().voxels.length, "the last one left has arcs");
});

t.test("a grid that is too fine leaves rays out, and says so", async (t) => {
  const tomography = bareTomography({ latitudeDeg: 1, longitudeDeg: 1, heightsKm: [60, 740, 1420] });
  feed(
    tomography,
    [-120, -60, 0, 60, 120, 180].flatMap((lon) => [placeAt(30, lon), placeAt(-30, lon)]),
    START,
    0,
  );
  t.ok(tomography.overflows > 0);
  t.ok(tomography.states <= 3000);
  feed(tomography, [placeAt(30, 0)], START + 3600, 0.04);
  t.equal(tomography.overflows, 0, "until there is room again");
});

t.test("the saved state", async (t) => {
  const yesterday = bareTomography();
  const end = feed(yesterday, EUROPE, START, 2);
  const saved = JSON.parse(JSON.stringify(yesterday.exportState()));
  const errorsAfterOneUpdate = (tomography, time) =>
    errorsAt(tomography, feed(tomography, EUROPE, time, 0), placeAt(44, 5), EUROPE[0]);
  const restored = () => {
    const tomography = bareTomography();
    t.ok(tomography.importState(saved));
    return tomography;
  };
  for (const [when, time] of [
    ["at once", end + 120],
    ["a day later", end + 86400],
    ["a day earlier", end - 86400],
  ]) {
    const [warm, cold] = [restored(), bareTomography()].map((tomography) => errorsAfterOneUpdate(tomography, time));
    t.ok(warm.slant < 2 && cold.slant > 10, `${when}, slant TEC: ${warm.slant} against ${cold.slant}`);
    t.ok(warm.difference < cold.difference / 3, `${when}, differences: ${warm.difference} against ${cold.difference}`);
  }
  const night = restored();
  t.ok(
    errorsAt(night, feed(night, EUROPE, end + 43200, 2), placeAt(44, 5), EUROPE[0]).slant < 2,
    "half a day off does no harm",
  );

  t.equal(bareTomography().exportState(), undefined);
  t.equal(bareTomography({ ...saved.grid, latitudeDeg: 2 }).importState(saved), false, "another grid");
  for (const wrong of [null, {}, { ...saved, voxels: [[1, "2", 3]] }])
    t.throws(() => bareTomography().importState(wrong), /not a tomography/);
  const odd = bareTomography();
  odd.importState({
    ...saved,
    voxels: [
      [-1, 5, 1],
      [1e9, 5, 1],
      [7, 5, -1],
    ],
  });
  t.equal(odd.states, 0, "cells that do not exist are left out");
});

t.test("alone, it predicts the left-out Iberian station with half the error of no model", needsNetworks, async (t) => {
  const network = await realNetwork("iberia");
  const differences = leftOutDifferences(network, network.orbits);
  const error = rms(differences.map(({ truth, predicted }) => predicted - truth));
  const noModel = rms(differences.map(({ truth }) => truth));
  t.ok(differences.length > 2000);
  t.ok(error < 0.38 && error < 0.55 * noModel, `${error} against ${noModel} TECU`);
});
