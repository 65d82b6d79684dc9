// Faults that come and go, and a way to inject them between a simulated receiver's decoder and its pipeline.
import { frequencyHz, LIGHT_SPEED } from "../../dist/assembly/contract/constellations.js";
import * as layout from "../../dist/assembly/contract/layout.js";
import { Epoch } from "../../dist/host/model/epoch.js";
import { signalName, systemOf } from "../../dist/host/model/names.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { ecefOf } from "../../dist/host/simulator/geometry.js";
import { Random } from "../../dist/host/simulator/random.js";
import { simulatedBytes } from "./simulation.js";

const WEEK_S = 604800;

/** A stream, decoded once: for each epoch its time, its signals, and the sink's other calls before it. */
export function decodedStream(scenario) {
  const epoch = new Epoch();
  const epochs = [];
  const calls = [];
  const signalAt = (at) => {
    const row = epoch.values.slice(at, at + layout.MEAS_STRIDE);
    const [satellite, band] = [row[layout.MEAS_SATELLITE], Number(signalName(row[layout.MEAS_SIGNAL])[0])];
    const wavelengthM = LIGHT_SPEED / frequencyHz(systemOf(satellite), band, row[layout.MEAS_CHANNEL] || 0);
    return { row, satellite, band, wavelengthM, codeM: row[layout.MEAS_CODE_M], cycles: row[layout.MEAS_PHASE_CYCLES] };
  };
  const onEpoch = () => {
    const signals = Array.from({ length: epoch.count }, (_, index) => signalAt(epoch.offset(index)));
    epochs.push({ time: epoch.time, signals, calls: calls.splice(0) });
  };
  const recorded =
    (name) =>
    (...args) =>
      calls.push([name, ...args]);
  const decoder = new ReceiverDecoder(
    new Proxy({ epoch, onEpoch }, { get: (own, name) => own[name] ?? recorded(name) }),
  );
  decoder.push(simulatedBytes(scenario));
  decoder.end();
  return { scenario, epochs };
}

export function deliver({ time, signals, calls }, pipeline) {
  for (const [name, ...args] of calls) pipeline[name](...args);
  if (signals.length === 0) return;
  const { epoch } = pipeline;
  epoch.begin(time);
  for (const { row, codeM, cycles } of signals) {
    const at = epoch.add(0, 0, 0, 0);
    epoch.values.set(row, at);
    epoch.values[at + layout.MEAS_CODE_M] = codeM;
    epoch.values[at + layout.MEAS_PHASE_CYCLES] = cycles;
  }
  pipeline.onEpoch();
}

/** Adds `errors(signal, context)`, in metres of code and of phase, to each signal. */
const adding = (errors) => (epoch, context) => ({
  ...epoch,
  signals: epoch.signals.map((signal) => {
    const { codeM = 0, phaseM = 0 } = errors(signal, context);
    return { ...signal, codeM: signal.codeM + codeM, cycles: signal.cycles + phaseM / signal.wavelengthM };
  }),
});
const keeping = (keep) => (epoch) => ({ ...epoch, signals: epoch.signals.filter(keep) });
const retimed = (seconds) => (epoch) => ({ ...epoch, time: epoch.time + seconds });

/** Sends the ephemerides so far again, as `change` leaves them. */
const resending =
  (change) =>
  (epoch, { stream, index, draw }) => {
    const sent = stream.epochs.slice(0, index + 1).flatMap(({ calls }) => calls);
    const orbits = sent.filter(([name, orbit]) => name === "onEphemeris" && orbit.kind === "kepler");
    return { ...epoch, calls: [...epoch.calls, ...orbits.map(([name, orbit]) => [name, change(orbit, draw)])] };
  };
const wrongOrbits = (alongM, every) => ({
  during: resending((orbit, draw) =>
    orbit.satellite % every ? orbit : { ...orbit, m0: orbit.m0 + (alongM * draw(orbit.satellite)) / orbit.sqrtA ** 2 },
  ),
  atEnd: resending((orbit) => orbit),
});

/** The measurements of the same receiver, or of another, at another place. */
function elsewhere(move) {
  const moved = ({ scenario }) => ({ ...scenario, position: move(scenario.position) });
  const streams = new WeakMap();
  return (epoch, { stream, index }) => {
    if (!streams.has(stream)) streams.set(stream, decodedStream({ ...moved(stream), durationS: 3700 }));
    return { ...epoch, signals: streams.get(stream).epochs[index].signals };
  };
}
const declaring =
  (northDeg) =>
  (epoch, { stream }) => {
    const { position } = stream.scenario;
    const positionM = ecefOf({ ...position, latitudeDeg: position.latitudeDeg + northDeg });
    return { ...epoch, calls: [...epoch.calls, ["onPosition", positionM, "declared"]] };
  };

const badCodes = adding(({ satellite }, { draw }) => ({ codeM: 150 * draw(satellite) }));
const slipped = adding(({ satellite, band, wavelengthM }, { draw, progress }) => ({
  phaseM: wavelengthM * Math.round(9 * draw(satellite, band, progress)),
}));

/**
 * `during` changes each epoch of the fault, `atEnd` the first one after it, and `after` all later ones. Their context
 * has `progress` from 0 to 1, and `draw(...keys)`: a number within ±1 that depends on the seed and the keys alone.
 */
export const FAULTS = {
  "90 s of bad codes": { lastsS: 90, during: badCodes },
  "bad codes": { lastsS: 900, during: badCodes },
  "codes a few metres off": {
    lastsS: 900,
    during: adding(({ satellite, band }, { draw }) => ({ codeM: 5 * draw(satellite, band) })),
  },
  "a code bias": { lastsS: 900, during: adding(({ band }) => ({ codeM: band === 1 ? 10 : 0 })) },
  "noisy phases": {
    lastsS: 600,
    during: adding(({ satellite, band }, { draw, progress }) => ({ phaseM: 0.1 * draw(satellite, band, progress) })),
  },
  "drifting phases": {
    lastsS: 900,
    during: adding(({ satellite, band }, { draw, progress }) => ({ phaseM: progress * draw(satellite, band) })),
  },
  "a phase bias by channel": {
    lastsS: 900,
    during: adding(({ row }) => ({ phaseM: 0.02 * (row[layout.MEAS_CHANNEL] || 0) })),
  },
  "unflagged slips": { lastsS: 300, during: slipped, after: slipped },
  "absurd values": {
    lastsS: 300,
    during: adding(({ satellite, band }, { draw, progress }) => ({
      codeM: 10 ** (8 * draw(satellite, progress)),
      phaseM: 10 ** (12 * draw(satellite, band, progress)),
    })),
  },
  "a gap": { lastsS: 900, during: keeping(() => false) },
  "few satellites": { lastsS: 900, during: keeping(({ satellite }) => satellite % 5 === 0) },
  "one frequency": { lastsS: 600, during: keeping(({ band }) => band === 1) },
  "one wild time tag": { lastsS: 30, during: retimed(14 * WEEK_S) },
  "time tags a week ahead": { lastsS: 1200, during: retimed(WEEK_S) },
  "time tags a week behind": { lastsS: 300, during: retimed(-WEEK_S) },
  "time tags a second off": { lastsS: 900, during: retimed(1) },
  "a clock jump": { lastsS: 600, during: adding(() => ({ codeM: LIGHT_SPEED / 1000 })) },
  "some wrong orbits": { lastsS: 900, ...wrongOrbits(100, 4) },
  "all orbits wrong": { lastsS: 900, ...wrongOrbits(3000, 1) },
  "an antenna raised": { lastsS: 1200, during: elsewhere((at) => ({ ...at, heightM: at.heightM + 1 })) },
  "another station's data": { lastsS: 900, during: elsewhere((at) => ({ ...at, latitudeDeg: at.latitudeDeg + 0.1 })) },
  "a wrong declared position": { lastsS: 900, during: declaring(10), atEnd: declaring(0) },
};

/** The stream's epochs, with a fault that begins this long after the first. */
export function withFault(stream, { lastsS, during, atEnd, after }, fromS, seed) {
  const draw = (...keys) => new Random(seed, "fault", ...keys).within(1);
  const stepS = stream.scenario.intervalMs / 1000;
  return stream.epochs.map((epoch, index) => {
    const elapsedS = index * stepS - fromS;
    const change = elapsedS < lastsS ? during : (elapsedS < lastsS + stepS && atEnd) || after;
    const context = { stream, index, draw, progress: Math.min(elapsedS / lastsS, 1) };
    return elapsedS >= 0 && change ? change(epoch, context) : epoch;
  });
}
