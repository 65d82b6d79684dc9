// RTKLIB reads the simulated streams, and finds in them what the truth says.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { ubxFrame } from "../../dist/host/protocols/ubx/frame.js";
import { ecefOf } from "../../dist/host/simulator/geometry.js";
import { DEFAULT_SCENARIO } from "../../dist/host/simulator/scenario.js";
import { SATELLITE_DESIGNS } from "../../dist/host/simulator/world/constellations.js";
import { positionOf, relativityS } from "../../dist/host/simulator/world/orbit.js";
import { Satellite } from "../../dist/host/simulator/world/satellite.js";
import { needsPrograms, scratch } from "../support/environment.js";
import { simulated } from "../support/simulation.js";

const needsRtklib = needsPrograms("convbin", "rnx2rtkp");
const RXM_SFRBX = 0x0213;
const STATION = ecefOf(DEFAULT_SCENARIO.position);
const distance = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));

/** RTKLIB 2.4.3 drops Galileo pages, real ones too, unless they end in the spare ninth word of older firmware. */
function withNinthWords(bytes) {
  const frames = [];
  for (let at = 0, end = 0; at < bytes.length; at = end) {
    end = at + 8 + bytes.readUInt16LE(at + 4);
    const isGalileoPage = bytes.readUInt16BE(at + 2) === RXM_SFRBX && bytes[at + 6] === 2;
    const padded = () => ubxFrame(RXM_SFRBX, Buffer.concat([bytes.subarray(at + 6, end - 2), Buffer.alloc(4)]));
    frames.push(isGalileoPage ? padded() : bytes.subarray(at, end));
  }
  return Buffer.concat(frames);
}

function converted(t, settings, adapt = (bytes) => bytes) {
  const base = join(scratch(t), "sim");
  const capture = `${base}.${settings.receiver === "septentrio" ? "sbf" : "ubx"}`;
  const { bytes, truth } = simulated(settings);
  writeFileSync(capture, adapt(bytes));
  spawnSync("convbin", ["-v", "3.04", "-f", "5", "-oi", "-o", `${base}.obs`, "-n", `${base}.nav`, capture]);
  return { base, truth, obs: `${base}.obs`, nav: `${base}.nav` };
}

const SYSTEM_BITS = { G: 1, R: 4, E: 8, J: 16, C: 32 };
const using = (systems) => `pos1-navsys=${[...systems].reduce((sum, system) => sum + SYSTEM_BITS[system], 0)}`;

const bodyOf = (path) => readFileSync(path, "latin1").split("END OF HEADER")[1];
const satellitesIn = (path) => [...new Set(bodyOf(path).match(/^[GRECJ]\d\d/gm))].sort();

/** Solutions as [x, y, z, quality]. */
function solve({ base }, settings, args) {
  writeFileSync(`${base}.conf`, settings.join("\n"));
  spawnSync("rnx2rtkp", ["-k", `${base}.conf`, "-e", "-o", `${base}.pos`, ...args.map(String)]);
  const lines = readFileSync(`${base}.pos`, "latin1").match(/^\d.*/gm) ?? [];
  return lines.map((line) => line.trim().split(/\s+/).slice(2, 6).map(Number));
}

t.test("convbin reads every epoch of both streams, and the same measurements", needsRtklib, async (t) => {
  // Without phase delays, since the two makes differ in those of GLONASS.
  const ubx = converted(t, { durationS: 31, ideal: true });
  const sbf = converted(t, { durationS: 31, ideal: true, receiver: "septentrio" });
  const tracked = [...new Set(ubx.truth.flatMap((record) => record.sat ?? []))].sort();
  for (const { obs } of [ubx, sbf]) t.equal(bodyOf(obs).match(/^>/gm).length, 31);
  t.same(satellitesIn(ubx.obs), tracked);
  const fromStart = ubx.truth.filter(({ type, time }) => type === "lock" && time === ubx.truth[0].time);
  const withOrbits = [...new Set([ubx, sbf].flatMap(({ nav }) => satellitesIn(nav)))].sort();
  t.same(withOrbits, fromStart.map(({ sat }) => sat).sort(), "all orbits within half a minute");
  t.match(readFileSync(ubx.nav, "latin1"), /^GPSA +\.19\d+D-07/m, "Klobuchar");
  const firstTwoSignals = ({ obs }) =>
    bodyOf(obs)
      .match(/^[GRE]\d\d.{62}/gm)
      .flatMap((line) => [3, 19, 35, 51].map((at) => Number(line.slice(at, at + 14))));
  const [fromUbx, fromSbf] = [ubx, sbf].map(firstTwoSignals);
  t.equal(fromSbf.length, fromUbx.length);
  t.ok(Math.max(...fromUbx.map((value, index) => Math.abs(value - fromSbf[index]))) < 0.0011);
});

t.test("rnx2rtkp positions the UBX stream within 10 m", needsRtklib, async (t) => {
  const plain = converted(t, { durationS: 90 });
  const cases = { GRCJ: plain, G: plain, R: plain, C: plain, E: converted(t, { durationS: 90 }, withNinthWords) };
  for (const [systems, files] of Object.entries(cases)) {
    const settings = ["pos1-ionoopt=brdc", "pos1-tropopt=saas", using(systems)];
    const solutions = solve(files, settings, ["-p", 0, files.obs, files.nav]);
    const errorsM = solutions.map((solution) => distance(STATION, solution)).sort((a, b) => a - b);
    t.ok(solutions.length >= 60, `${systems}: ${solutions.length} solutions`);
    t.ok(errorsM.at(-1) < 10, `${systems}: median ${errorsM[45].toFixed(1)} m, worst ${errorsM.at(-1).toFixed(1)} m`);
  }
});

t.test("broadcast orbits and clocks are the true ones, through renewals and a new week", needsRtklib, async (t) => {
  const settings = { start: new Date("2025-03-22T21:30Z"), durationS: 5 * 3600, intervalMs: 300_000, orbitErrorM: 0 };
  const files = converted(t, settings, withNinthWords);
  solve(files, [using("GRECJ")], ["-p", 0, "-x", 4, files.obs, files.nav]);
  const satellites = SATELLITE_DESIGNS.map((design) => new Satellite(design, DEFAULT_SCENARIO));
  const traced = /^4 (\S+) (\S+):(\S+) sat= *\d+ rs= *(\S+) +(\S+) +(\S+) dts= *(\S+)/gm;
  const worst = {};
  for (const [, day, minute, ...rest] of readFileSync(`${files.base}.pos.trace`, "latin1").matchAll(traced)) {
    const [afterS, x, y, z, clockNs] = rest.map(Number);
    if (x === 0) continue;
    const time = (Date.parse(`${day.replaceAll("/", "-")}T${minute}Z`) - Date.UTC(1980, 0, 6)) / 1000;
    const errorOf = ({ orbit }) => distance(positionOf(orbit.elementsAt(time), afterS), [x, y, z]);
    const satellite = satellites.find((each) => errorOf(each) < 1000);
    const { system, geostationary } = satellite.design;
    const periodicS = system === "R" ? 0 : relativityS(satellite.orbit.elementsAt(time), afterS);
    const kind = geostationary ? "GEO" : system;
    worst[kind] ??= { orbitM: 0, clockNs: 0 };
    worst[kind].orbitM = Math.max(worst[kind].orbitM, errorOf(satellite));
    const clockErrorNs = Math.abs((satellite.clockS(time + afterS) + periodicS) * 1e9 - clockNs);
    worst[kind].clockNs = Math.max(worst[kind].clockNs, clockErrorNs);
  }
  t.same(Object.keys(worst).sort(), ["C", "E", "G", "GEO", "J", "R"]);
  for (const [kind, { orbitM, clockNs }] of Object.entries(worst)) {
    // GLONASS sends metres in halves, and millimetres a second.
    t.ok(orbitM < (kind === "R" ? 2 : 0.3), `${kind}: ${orbitM.toFixed(2)} m`);
    t.ok(clockNs < 1.5, `${kind}: ${clockNs.toFixed(2)} ns`);
  }
});

t.test("two stations share one world: rnx2rtkp fixes a moving rover on its true track", needsRtklib, async (t) => {
  const common = { durationS: 600, intervalMs: 5000, systems: ["G", "J"], slipsPerHour: 0 };
  const base = converted(t, common);
  const position = { latitudeDeg: 36.01, longitudeDeg: 140.01, heightM: 100 };
  const rover = converted(t, { ...common, station: "ROVER", position, moveM: 200 });
  const args = ["-p", 2, "-f", 2, "-r", ...STATION, rover.obs, base.obs, base.nav];
  const solutions = solve(rover, [using("GJ")], args).slice(-60);
  const track = rover.truth.filter(({ type }) => type === "position").slice(-60);
  t.equal(solutions.filter(([, , , quality]) => quality === 1).length, 60, "fixed");
  const worstM = Math.max(...track.map(({ x, y, z }, index) => distance([x, y, z], solutions[index])));
  t.ok(worstM < 0.04, `worst ${worstM.toFixed(3)} m`);
});
