import t from "tap";
import { ROW_PHASE1_M, ROW_STRIDE } from "../../../dist/assembly/contract/layout.js";
import { coldStarts, stormNetwork } from "../../support/baseline-figures.js";
import {
  percent,
  rms,
  SYDNEY,
  simulatedNetwork,
  solveEpochs,
  trueDdTec,
  worstErrorM,
} from "../../support/baselines.js";

const ROVER = 3;
const NEAREST = 2;
const position = { latitudeDeg: -33.75, longitudeDeg: 150.85, heightM: 300 };
const network = simulatedNetwork([...SYDNEY, { station: "CAR", position, moveM: 200 }], {
  systems: ["G", "E"],
  durationS: 900,
  truthIntervalS: 7,
  slipsPerHour: 2,
});
const { track, epochs } = network.stations[ROVER];
const [START] = epochs.keys();

/** The rover's records at the epochs whose truth is known; most of those lie between filter steps. */
function follow(edit) {
  const found = [];
  for (const { core, time, elapsedS } of solveEpochs(network, { edit })) {
    if (!track.has(time)) continue;
    const position = core.position(ROVER, "");
    const errorM = worstErrorM(position, track.get(time));
    found.push({ time, elapsedS, position, errorM, corrections: core.corrections(ROVER, "") });
  }
  return found;
}

const settled = (found, fromS = 240) => found.filter(({ elapsedS }) => elapsedS >= fromS);
const worstOf = (found) => Math.max(...found.map(({ errorM }) => errorM));
const plain = follow();

t.test("a moving rover is fixed at every epoch, and its sigma covers its error from the first", async (t) => {
  t.ok(settled(plain).every(({ position }) => position.fix === "full"));
  t.ok(worstOf(settled(plain)) < 0.06, `${worstOf(settled(plain))} m`);
  t.ok(plain.every(({ position, errorM }) => errorM < 3 * position.sigma));
});

t.test("corrections are right, and owe nothing to the rover's own phases", async (t) => {
  const errors = settled(plain).flatMap(({ time, corrections }) =>
    corrections.filter(({ el }) => el > 25).map((record) => record.ddTec - trueDdTec(network, ROVER, time, record)),
  );
  t.ok(errors.length > 500 && rms(errors) < 0.15, `${rms(errors)} TECU`);
  const spoilt = follow((rows, station, time) => {
    const spoil = (value, at) => (at % ROW_STRIDE === ROW_PHASE1_M ? value + Math.sin(at + time) : value);
    return station === ROVER ? { ...rows, values: rows.values.map(spoil) } : rows;
  });
  t.same(spoilt.at(-1).corrections, plain.at(-1).corrections);
});

t.test("a rover at 1 Hz keeps its position between reference epochs 30 s apart", async (t) => {
  const found = settled(follow((rows, station, time) => (station === ROVER || time % 30 === 0 ? rows : undefined)));
  t.ok(worstOf(found) < 0.1, `${worstOf(found)} m`);
  t.ok(found.every(({ corrections }) => corrections.length > 5));
});

t.test("after a gap the rover starts cold", async (t) => {
  const back = START + 450;
  const late = (earlyS) =>
    follow((rows, station, time) => (station !== ROVER || time >= back || time < START + earlyS ? rows : undefined));
  const [returning, newcomer] = [late(250), late(0)].map((found) => settled(found, 450));
  t.equal(late(250).find(({ elapsedS }) => elapsedS > 300).position, undefined);
  t.ok(returning.every(({ errorM }, index) => Math.abs(errorM - newcomer[index].errorM) < 0.01));
});

t.test("a rover whose nearest station falls silent takes another", async (t) => {
  const found = follow((rows, station, time) => (station === NEAREST && time > START + 300 ? undefined : rows));
  t.ok(found.every(({ position, errorM }) => errorM < 3 * position.sigma));
  t.ok(worstOf(settled(found, 720)) < 0.1);
});

t.test("without any reference station the rover has its code position", async (t) => {
  const found = follow((rows, station) => (station === ROVER ? rows : undefined));
  t.ok(
    found.every(
      ({ position, errorM, corrections }) => position.fix === "float" && errorM < 15 && corrections.length === 0,
    ),
  );
});

t.test("Colombo's test: in a storm, 420 km from the base, 10 cm within 10 minutes", async (t) => {
  const { atTenMinutesM, laterM, correctionErrors, correctionSigmas } = coldStarts(
    stormNetwork({ durationS: 3 * 3600 }),
  );
  t.equal(atTenMinutesM.length, 4);
  t.ok(Math.max(...atTenMinutesM) < 0.1, `${atTenMinutesM} m`);
  t.ok(percent(laterM.map((errorM) => errorM < 0.1)) > 95);
  const honesty = rms(correctionErrors.map((error, index) => error / correctionSigmas[index]));
  t.ok(honesty > 0.5 && honesty < 2, `corrections are off by ${honesty} sigmas`);
});

t.test("in a storm, with GPS alone, the tomography halves the corrections' error", async (t) => {
  const storm = stormNetwork({ systems: ["G"], durationS: 3 * 3600 });
  const [on, off] = [true, false].map((tomography) => coldStarts(storm, { tomography }));
  const [helped, alone] = [on, off].map(({ correctionErrors }) => rms(correctionErrors));
  t.ok(helped < 0.3 && helped < alone / 2, `${helped} against ${alone} TECU`);
  t.ok(Math.max(...on.atTenMinutesM) < 0.1, `${on.atTenMinutesM} m`);
});

t.test("a rover allows for the orbit errors that the reference stations see", async (t) => {
  const storm = stormNetwork({ systems: ["G"], durationS: 5400, storm: false, orbitErrorM: 1.5 });
  const rover = 4;
  const { track } = storm.stations[rover];
  const positions = [];
  for (const { core, time, elapsedS } of solveEpochs(storm)) {
    if (elapsedS >= 1800) positions.push({ ...core.position(rover, ""), trueM: track.get(time) });
  }
  const errorM = rms(positions.map((position) => worstErrorM(position, position.trueM)));
  const sigmaM = rms(positions.map(({ sigma }) => sigma));
  // Left to find them alone, it has a sigma of 0.056 m.
  t.ok(errorM < sigmaM && sigmaM < 0.051, `${errorM} m off, with a sigma of ${sigmaM} m`);
});

t.test("a header's position is tied to the base, and without a surveyed station it shows in sigma", async (t) => {
  const lastWithHeaders = (isHeader) => {
    const stations = network.stations.map((station, index) =>
      station.positionM && isHeader(index)
        ? { ...station, approximate: true, positionM: station.positionM.map((metres) => metres + 1) }
        : station,
    );
    const time = [...track.keys()].at(-1);
    const findings = [];
    for (const { core, time: now } of solveEpochs({ ...network, stations })) {
      findings.push(...core.takeFindings());
      if (now === time) return { findings, position: core.position(ROVER, ""), trueM: track.get(time) };
    }
  };
  const tied = lastWithHeaders((index) => index > 0);
  t.ok(worstErrorM(tied.position, tied.trueM) < 2 * tied.position.sigma && tied.position.sigma < 0.15);
  const adrift = lastWithHeaders(() => true);
  t.ok(adrift.position.sigma >= 3 && worstErrorM(adrift.position, adrift.trueM) < 3);
  t.same([tied.findings, adrift.findings], [[], []]);
});
