// The measurements hold what the truth says, and the world has the features that it should.
import t from "tap";
import { DEGREE, direction, dot, ecefOf, minus, norm, placeOf, unit } from "../../dist/host/simulator/geometry.js";
import { Random } from "../../dist/host/simulator/random.js";
import { DEFAULT_SCENARIO } from "../../dist/host/simulator/scenario.js";
import { gpsMsOf } from "../../dist/host/simulator/time.js";
import { Receiver } from "../../dist/host/simulator/tracking/receiver.js";
import { Site } from "../../dist/host/simulator/tracking/site.js";
import { drawSlip } from "../../dist/host/simulator/tracking/slips.js";
import { Ionosphere, piercePoint } from "../../dist/host/simulator/world/ionosphere.js";
import { solidTide, sunAt } from "../../dist/host/simulator/world/sun-and-moon.js";
import { simulated } from "../support/simulation.js";

const gpsTime = (text) => gpsMsOf(new Date(text)) / 1000;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const rms = (values) => Math.sqrt(mean(values.map((value) => value ** 2)));
const steps = (values) => values.slice(1).map((value, index) => value - values[index]);
const centred = (values, centre = mean(values)) => values.map((value) => value - centre);
const correlation = (a, b) => mean(a.map((value, index) => value * b[index])) / (rms(a) * rms(b));
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** For each satellite, each epoch's signals. */
function tracked(settings, seconds, stepS = 1) {
  const scenario = { ...DEFAULT_SCENARIO, slipsPerHour: 0, ...settings };
  const receiver = new Receiver(new Site(scenario));
  const found = {};
  for (let elapsedS = 0; elapsedS < seconds; elapsedS += stepS) {
    for (const channel of receiver.observe(gpsMsOf(scenario.start) + elapsedS * 1000, elapsedS).channels) {
      found[channel.satellite.design.name] ??= [];
      found[channel.satellite.design.name].push(
        channel.measurements.map((each) => ({ ...each, phaseM: each.phaseCycles * each.wavelengthM })),
      );
    }
  }
  return Object.entries(found).filter(([, epochs]) => epochs.length === seconds / stepS);
}

/** TEQC's MP1. */
function multipathM([first, second]) {
  const ratio = (second.wavelengthM / first.wavelengthM) ** 2;
  return first.codeM - first.phaseM - (2 / (ratio - 1)) * (first.phaseM - second.phaseM);
}

t.test("the default sky has 30 or more satellites all day, of every kind", async (t) => {
  const { truth } = simulated({ durationS: 86400, intervalMs: 300_000, navigation: "none" });
  const counts = new Map();
  for (const { type, time } of truth) if (type === "tec") counts.set(time, (counts.get(time) ?? 0) + 1);
  t.ok(Math.min(...counts.values()) >= 30, `${Math.min(...counts.values())} to ${Math.max(...counts.values())}`);
  const signals = (name) => Object.keys(truth.find(({ type, sat }) => type === "bias" && sat === name).code).join();
  t.same(["G01", "R01", "E01", "C01", "C39", "J02"].map(signals), [
    "1C,2L,5Q",
    "1C,2C",
    "1C,7Q,5Q",
    "2I,6I,7I",
    "2I,6I,5P",
    "1C,2L,5Q",
  ]);
});

t.test("the truth's integers and delays turn the phases into its slant TEC", async (t) => {
  const settings = { slipsPerHour: 30, storm: true };
  const { truth } = simulated({ ...settings, durationS: 300 });
  const errors = tracked(settings, 300).flatMap(([name, epochs]) => {
    const { frequency, phase } = truth.find(({ type, sat }) => type === "bias" && sat === name);
    const records = truth.filter(({ type, sat }) => type === "tec" && sat === name);
    return epochs.map((signals, index) => {
      const [first, second] = signals.map(({ signal, phaseCycles }) => ({
        metres:
          ((phaseCycles - phase[signal.name] - records[index].integers[signal.name]) * 299792458) /
          frequency[signal.name],
        perTecu: 40.3e16 / frequency[signal.name] ** 2,
      }));
      return (first.metres - second.metres) / (second.perTecu - first.perTecu) - records[index].stec;
    });
  });
  t.ok(rms(errors) > 0.01 && rms(errors) < 0.06, `noise and multipath leave ${rms(errors).toFixed(3)} TECU`);
  const kinds = new Set(truth.flatMap(({ cycles }) => (cycles ? Object.values(cycles).map(Math.abs).join() : [])));
  t.ok(kinds.has("1,1,1") && kinds.has("9,7,7"));
  t.same(new Set(truth.flatMap(({ flagged }) => flagged ?? [])), new Set([true, false]));
});

t.test("endless slips keep the integers within what SBF can hold", async (t) => {
  const random = new Random("slips");
  let [integers, farthest] = [[0, 0, 0], 0];
  for (let count = 0; count < 200_000; count++) {
    integers = drawSlip(random, integers).cycles.map((cycles, index) => integers[index] + cycles);
    farthest = Math.max(farthest, largest(integers));
  }
  t.ok(farthest < 4000, `${farthest} cycles`);
});

t.test("the paper's conditions", async (t) => {
  const satellites = tracked({ ideal: true }, 900);
  for (const [system, table2] of Object.entries({ G: [0.3, 0.3, 0.14], E: [0.17, 0.11, 0.11] })) {
    const ofSystem = satellites.filter(([name]) => name[0] === system);
    for (const [index, sigmaM] of table2.entries()) {
      const noise = ofSystem.flatMap(([, epochs]) => steps(epochs.map((all) => all[index].codeM - all[index].phaseM)));
      t.ok(Math.abs(rms(noise) / Math.SQRT2 / sigmaM - 1) < 0.05, `${system}: noise of ${sigmaM} m`);
    }
    for (const [name, epochs] of ofSystem) {
      // Equation 4.
      const floats = epochs.map(([, a, b]) => {
        const narrow = a.codeM / a.wavelengthM + b.codeM / b.wavelengthM;
        const share = (b.wavelengthM - a.wavelengthM) / (b.wavelengthM + a.wavelengthM);
        return a.phaseCycles - b.phaseCycles - share * narrow - (a.integer - b.integer);
      });
      t.ok(largest(floats) < 0.5, `${name}: step 1 rounds right at every epoch`);
    }
  }
  const jerksM = satellites.flatMap(([, epochs]) => steps(steps(steps(steps(epochs.map(([{ phaseM }]) => phaseM))))));
  t.ok(largest(jerksM) < 0.0005, `the phase is smooth across the knots: ${largest(jerksM).toExponential(1)} m`);
  const dopplerErrors = satellites.flatMap(
    ([, [[before], [now], [after]]]) => now.dopplerHz + (after.phaseCycles - before.phaseCycles) / 2,
  );
  t.ok(largest(dopplerErrors) < 0.2, "Doppler is the phase's rate");
});

t.test("GPS multipath repeats a sidereal day later, and not a solar day later", async (t) => {
  const on = (afterS) => {
    const start = new Date(DEFAULT_SCENARIO.start.getTime() + afterS * 1000);
    return new Map(
      tracked({ start, systems: ["G"] }, 3600, 30).map(([name, all]) => [name, centred(all.map(multipathM))]),
    );
  };
  const today = on(0);
  const likeness = (later) =>
    mean([...today].flatMap(([name, series]) => (later.has(name) ? correlation(series, later.get(name)) : [])));
  const [sidereal, solar] = [likeness(on(86154)), likeness(on(86400))];
  t.ok(sidereal > 0.25 && sidereal > solar + 0.2, `correlations of ${sidereal.toFixed(2)} and ${solar.toFixed(2)}`);
});

t.test("clock steps are 1 ms, in everything or in the codes alone", async (t) => {
  for (const [clockStepIn, expectedM] of Object.entries({ all: 0, codes: -299792.458 })) {
    const [[, epochs]] = tracked({ clockStepS: 30, clockStepIn }, 32);
    t.ok(Math.abs(steps(steps(epochs.map(([{ codeM }]) => codeM)))[28] + 299792.458) < 5);
    t.ok(Math.abs(steps(epochs.map(([{ codeM, phaseM }]) => codeM - phaseM))[29] - expectedM) < 3, clockStepIn);
  }
});

t.test("biases belong to the seed and the station, and jump when told to", async (t) => {
  const biases = (settings) =>
    simulated({ durationS: 3, ...settings }).truth.filter(({ type, sat }) => type === "bias" && sat === "C01");
  const [plain] = biases({});
  t.same(biases({ start: new Date("2026-01-01") })[0].code, plain.code);
  const [other] = biases({ station: "OTHER" });
  t.same(other.satelliteCode, plain.satelliteCode);
  t.notSame(other.code, plain.code);
  t.notSame(biases({ seed: 2 })[0].satelliteCode, plain.satelliteCode);
  const [before, after] = biases({ biasJumps: [{ target: "C01", afterS: 2, metres: 3 }] });
  t.equal(Date.parse(after.time) - Date.parse(before.time), 2000);
  t.ok(Math.abs(after.code["2I"] - before.code["2I"] - 3) < 1e-3);
});

t.test("the ionosphere has a day, an anomaly, a thickness and storms", async (t) => {
  const at = (time, settings) => new Ionosphere({ ...DEFAULT_SCENARIO, ...settings }).at(gpsTime(time));
  const column = (state, latitudeDeg) => state.verticalTec(direction(latitudeDeg * DEGREE, 140 * DEGREE));
  const afternoon = at("2025-03-20T04:40Z");
  t.ok(Math.abs(column(afternoon, 45) / DEFAULT_SCENARIO.tecLevel - 1) < 0.2, "the level is the afternoon's");
  t.ok(column(afternoon, 36) > 3 * column(at("2025-03-20T18:00Z"), 36), "night");
  // The magnetic equator crosses this meridian at 8 degrees north.
  t.ok(Math.min(column(afternoon, 22), column(afternoon, -6)) > 1.2 * column(afternoon, 8), "two crests");

  const origin = ecefOf({ latitudeDeg: 0, longitudeDeg: 140, heightM: 0 });
  const obliquityError = (state) => {
    const ray = direction(0, (140 + 80) * DEGREE);
    const point = piercePoint(origin, ray, 450e3);
    return (state.slantTec(origin, ray) * dot(ray, unit(point))) / state.verticalTec(point);
  };
  t.ok(obliquityError(at("2025-03-20T15:00Z")) < 0.9, "at night the plasmasphere defeats a thin shell");

  const roughness = (storm) => {
    const minutes = Array.from({ length: 120 }, (_, minute) => Date.UTC(2025, 2, 20, 4, minute));
    return rms(steps(steps(minutes.map((time) => column(at(time, { storm }), 50)))));
  };
  t.ok(roughness(true) > 3 * roughness(false), "a storm");
});

t.test("the Sun, the tide and the ellipsoid", async (t) => {
  const noon = placeOf(sunAt(gpsTime("2025-06-21T12:00Z")));
  t.ok(Math.abs(noon.latitudeDeg - 23.44) < 0.02 && Math.abs(noon.longitudeDeg - 0.47) < 0.05, "the solstice");
  // Under the total eclipse of 8 April 2024, the Sun and a near Moon pull together.
  const eclipse = gpsTime("2024-04-08T18:17Z");
  const below = ecefOf({ ...placeOf(sunAt(eclipse)), heightM: 0 });
  t.ok(Math.abs(dot(solidTide(below, eclipse), unit(below)) - 0.365) < 0.01, "a spring tide");
  const place = { latitudeDeg: -89.9, longitudeDeg: -170, heightM: 2835 };
  t.ok(norm(minus(ecefOf(placeOf(ecefOf(place))), ecefOf(place))) < 1e-6);
});
