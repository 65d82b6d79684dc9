import t from "tap";
import { LIGHT_SPEED } from "../../../dist/assembly/contract/constellations.js";
import * as layout from "../../../dist/assembly/contract/layout.js";
import { NetworkCore } from "../../../dist/host/core/network-core.js";
import { satelliteName } from "../../../dist/host/model/names.js";
import { Random } from "../../../dist/host/simulator/random.js";
import { daiNetwork, fixShares, isTrueFix, keepRows } from "../../support/baseline-figures.js";
import { percent, rms, SYDNEY, simulatedNetwork, solveEpochs, trueDdTec } from "../../support/baselines.js";

const HOUR = { intervalMs: 30000, durationS: 3600, slipsPerHour: 0 };
const network = simulatedNetwork(SYDNEY, HOUR);
const [START] = network.stations[0].epochs.keys();
const HALFWAY = START + 1800;

/** Station 1's records at every epoch. */
function recordsByTime(options, solved = network) {
  return new Map(Array.from(solveEpochs(solved, options), ({ core, time }) => [time, core.differences(1, "")]));
}

const clean = recordsByTime();
const highGps = clean.get(HALFWAY).filter(({ sat, el }) => sat[0] === "G" && el > 30);
const VICTIM = highGps[0].sat;
const victimAt = (records, time) => records.get(time).find(({ sat }) => sat === VICTIM);

/** An `edit` that lets `change(row, time)` alter station 1's rows of one satellite, or of all. */
function altering(change, sat) {
  return (rows, station, time) => {
    if (station !== 1) return rows;
    const values = rows.values.slice();
    for (let at = 0; at < values.length; at += layout.ROW_STRIDE) {
      const row = values.subarray(at, at + layout.ROW_STRIDE);
      if (!sat || satelliteName(row[layout.ROW_SATELLITE]) === sat) change(row, time);
    }
    return { ...rows, values };
  };
}

function addCycles(row, cycles1, cycles2) {
  row[layout.ROW_PHASE1_M] += (cycles1 * LIGHT_SPEED) / row[layout.ROW_FREQUENCY1_HZ];
  row[layout.ROW_PHASE2_M] += (cycles2 * LIGHT_SPEED) / row[layout.ROW_FREQUENCY2_HZ];
}

function holdsFixes(t, { fixedPercent, rightPercent }, leastFixed = 99) {
  t.ok(fixedPercent >= leastFixed, `${fixedPercent} % fixed`);
  t.ok(rightPercent >= 99.9, `${rightPercent} % of them the true integers`);
}

t.test("Dai's test: single epochs at 1 Hz get the true integers, through slips", async (t) => {
  holdsFixes(t, fixShares(daiNetwork(1800), { fromS: 300 }));
});

t.test("every system is fixed between makes, and its TEC is as good as its sigma says", async (t) => {
  holdsFixes(t, fixShares(network));
  const fixed = [...clean].flatMap(([time, records]) =>
    records
      .filter(({ fix, el }) => fix === "full" && el > 25)
      .map((record) => ({ ...record, error: record.ddTec - trueDdTec(network, 1, time, record) })),
  );
  t.same([...new Set(fixed.map(({ sat }) => sat[0]))].sort(), ["C", "E", "G", "J", "R"]);
  t.ok(rms(fixed.map(({ error }) => error)) < 0.1);
  const honesty = rms(fixed.map(({ error, sigma }) => error / sigma));
  t.ok(honesty > 0.5 && honesty < 1.5, `errors are ${honesty} sigmas`);
  t.ok(fixed.every(({ n1, n2, wideLane }) => n1 - n2 === wideLane));
});

t.test("clock steps and time tags of each receiver's own cost no fix", async (t) => {
  const sites = SYDNEY.map((site, index) => ({
    ...site,
    receiver: "ublox",
    clockStepS: 500 + 200 * index,
    clockStepIn: index === 0 ? "all" : "codes",
    tagOffsetMs: [0, 7, -4][index],
  }));
  holdsFixes(t, fixShares(simulatedNetwork(sites, { ...HOUR, systems: ["G", "R"] })));
});

t.test("GLONASS is fixed through a phase bias of 2.5 cm a channel", async (t) => {
  const edit = altering((row) => {
    if (satelliteName(row[layout.ROW_SATELLITE])[0] !== "R") return;
    const biasM = (0.025 * (row[layout.ROW_FREQUENCY1_HZ] - 1602e6)) / 0.5625e6;
    row[layout.ROW_PHASE1_M] += biasM;
    row[layout.ROW_PHASE2_M] += biasM;
  });
  holdsFixes(t, fixShares(network, { edit }));
});

t.test("the fixes survive the loss of the reference satellite", async (t) => {
  const lost = highGps[0].refSat;
  const edit = (rows, _, time) => (time < HALFWAY ? rows : keepRows(rows, (sat) => sat !== lost));
  const after = recordsByTime({ edit })
    .get(HALFWAY)
    .filter(({ sat, el }) => sat[0] === "G" && el > 15);
  t.ok(after.length >= 4);
  for (const record of after) t.ok(record.refSat !== lost && isTrueFix(network, 1, HALFWAY, record), record.sat);
});

t.test("slips are repaired within the epoch, whether or not the station noticed them", async (t) => {
  for (const [cycles1, cycles2, noticed] of [
    [1, 1, false],
    [9, 7, false],
    [4, 5, false],
    [-1, 0, false],
    [123456, -777, true],
  ]) {
    const slip = (row, time) => {
      if (time < HALFWAY) return;
      addCycles(row, cycles1, cycles2);
      if (noticed) row[layout.ROW_ARC]++;
    };
    const [found, wanted] = [recordsByTime({ edit: altering(slip, VICTIM) }), clean].map((all) =>
      victimAt(all, HALFWAY),
    );
    t.same(found, { ...wanted, n1: wanted.n1 + cycles1, n2: wanted.n2 + cycles2, wideLane: found.n1 - found.n2 });
  }
});

t.test("a slip in an arc's second epoch is not taken for a trend, and repaired ever after", async (t) => {
  for (const cycles of [1, 2]) {
    const slip = altering((row, time) => time > START + 600 && addCycles(row, cycles, cycles), VICTIM);
    const unseen = (time) => (sat) => sat !== VICTIM || time >= START + 600;
    const records = recordsByTime({ edit: (rows, station, time) => slip(keepRows(rows, unseen(time)), station, time) });
    const later = [...records.keys()].filter((time) => time >= HALFWAY && victimAt(clean, time));
    t.ok(later.every((time) => Math.abs(victimAt(records, time).ddTec - victimAt(clean, time).ddTec) < 0.01));
  }
});

t.test("half a cycle is no integer: the satellite loses its fix, and the others keep theirs", async (t) => {
  const records = recordsByTime({ edit: altering((row, time) => time >= HALFWAY && addCycles(row, 0.5, 0), VICTIM) });
  const later = [...records].filter(([time]) => time >= HALFWAY).flatMap(([, all]) => all);
  t.ok(later.filter(({ sat }) => sat === VICTIM).every(({ fix }) => fix !== "full"));
  t.ok(percent(later.filter(({ sat, el }) => sat !== VICTIM && el > 15).map(({ fix }) => fix === "full")) > 99);
});

t.test("a wrong fix is taken back, and the right one found", async (t) => {
  // The satellite comes into view with errors that look exactly like one more cycle on both carriers. They fade.
  const mislead = altering((row, time) => {
    const share = Math.min(1, Math.max(0, (START + 1500 - time) / 600));
    addCycles(row, share, share);
  }, VICTIM);
  const edit = (rows, station, time) =>
    time < START + 600 ? keepRows(rows, (sat) => sat !== VICTIM) : mislead(rows, station, time);
  const records = recordsByTime({ edit });
  t.equal(victimAt(records, START + 870).n1, victimAt(clean, START + 870).n1 + 1);
  const right = [...records.keys()].filter((time) => time >= START + 2100).map((time) => victimAt(records, time));
  t.ok(right.every((record, index) => isTrueFix(network, 1, START + 2100 + 30 * index, record)));
});

t.test("a station that returns after a long gap is fixed again within two minutes", async (t) => {
  const edit = (rows, station, time) => (station === 1 && time > START + 900 && time < HALFWAY ? undefined : rows);
  t.same(recordsByTime({ edit }).get(HALFWAY - 30), []);
  holdsFixes(t, fixShares(network, { edit, fromS: 1920 }), 97);
});

t.test("a satellite on other bands at the two stations is left out", async (t) => {
  const edit = altering((row) => row.fill(1176.45e6, layout.ROW_FREQUENCY2_HZ, layout.ROW_FREQUENCY2_HZ + 1), VICTIM);
  t.equal(victimAt(recordsByTime({ edit }), HALFWAY), undefined);
});

t.test("nonsense in the rows leaves no trace once it ends", async (t) => {
  const random = new Random(1, "nonsense");
  const WILD = [Number.NaN, Number.POSITIVE_INFINITY, 0, -1, 1e300, 3e7, 2.2e7, 1e4];
  const pick = (count) => Math.floor(random.between(0, count));
  const edit = altering((row, time) => {
    if (time < START + 1200 && pick(4) === 0) row[pick(layout.ROW_STRIDE)] = WILD[pick(WILD.length)];
  });
  const all = [...recordsByTime({ edit }).values()].flat();
  t.ok(all.every(({ ddTec, sigma }) => Number.isFinite(ddTec + sigma)));
  holdsFixes(t, fixShares(network, { edit, fromS: 1800 }), 97);
});

t.test("one wrong orbit does not spoil the other satellites", async (t) => {
  const drift = (row, time) => {
    for (const column of [layout.ROW_PHASE1_M, layout.ROW_PHASE2_M]) row[column] += 0.0007 * (time - START);
  };
  const others = [...recordsByTime({ edit: altering(drift, VICTIM) })]
    .filter(([time]) => time >= START + 600)
    .flatMap(([time, all]) => all.filter(({ sat, el }) => sat !== VICTIM && el > 15).map((record) => [time, record]));
  t.ok(percent(others.map(([time, record]) => isTrueFix(network, 1, time, record))) > 97);
});

t.test("wrong coordinates are pinned on the right station, once, with their error", async (t) => {
  const contradictionsOf = (wrong, errorM) => {
    const moved = (station) => ({
      ...station,
      positionM: station.positionM.map((value, axis) => value + errorM[axis]),
    });
    const stations = network.stations.map((station, index) => (index === wrong ? moved(station) : station));
    return Array.from(solveEpochs({ ...network, stations }), ({ core }) => core.takeFindings()).flat();
  };
  t.same(contradictionsOf(1, [0.02, -0.02, 0.03]), []);
  for (const [wrong, errorM, toleranceM] of [
    [1, [0.2, -0.3, 0.1], 0.15],
    [2, [-20, 3, 18], 1],
    [0, [2, -2, 1], 0.5],
    [0, [900, 0, 0], 10],
    [1, [0, 400e3, 0], 10],
  ]) {
    const found = contradictionsOf(wrong, errorM);
    t.same(
      found.map(({ station }) => station),
      [wrong],
      `${errorM} m at station ${wrong}`,
    );
    t.ok(
      Math.hypot(...found[0].offsetM.map((value, axis) => value + errorM[axis])) < toleranceM,
      `${found[0].offsetM}`,
    );
  }
});

t.test("a station with wrong coordinates is still fixed", async (t) => {
  const stations = network.stations.with(1, {
    ...network.stations[1],
    positionM: network.stations[1].positionM.map((value) => value + 5),
  });
  holdsFixes(t, fixShares({ ...network, stations }, { fromS: 900 }), 97);
});

t.test("misuse is refused", async (t) => {
  const { stations, orbits } = network;
  t.throws(() => new NetworkCore({ stations, orbits, base: 3 }), /base/);
  t.throws(() => new NetworkCore({ stations: [{ name: "ROVER" }], orbits, base: 0 }), /base/);
  t.throws(() => new NetworkCore({ stations: Array(201).fill(stations[0]), orbits, base: 0 }), /200/);
  const core = new NetworkCore({ stations, orbits, base: 0 });
  core.observe(99, START, stations[0].epochs.get(START));
  core.solve(START);
  t.throws(() => core.solve(START), /order/);
  t.same([core.differences(0, ""), core.corrections(1, ""), core.position(99, "")], [[], [], undefined]);
});
