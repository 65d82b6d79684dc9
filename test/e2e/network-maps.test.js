import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { MAP_STEP_DEG } from "../../dist/host/model/tec-map.js";
import { regionAround } from "../../dist/host/network/region.js";
import { MapFigure } from "../../dist/host/outputs/plot/map-figure.js";
import { ecefOf } from "../../dist/host/simulator/geometry.js";
import { mean } from "../support/baselines.js";
import { needsPrograms, parseLines, scratch, tecsonde } from "../support/environment.js";
import { sitesAround, writeNetwork } from "../support/network.js";
import { simulated } from "../support/simulation.js";
import { placeAt } from "../support/tomography.js";

const SHARED = { durationS: 3600, intervalMs: 30_000, systems: ["G"], tecLevel: 50, orbitErrorM: 0, slipsPerHour: 0 };

/** An hour around local noon. */
function noonAt(longitudeDeg) {
  return { ...SHARED, start: new Date(Date.parse("2025-03-20T11:59:42Z") - Math.round(longitudeDeg / 15) * 3_600_000) };
}

/** RTKLIB's single-frequency positions of MID, as their mean distance from the truth. */
function rtklibError(folder, site, ionosphere) {
  const settings = [`pos1-ionoopt=${ionosphere}`, "pos1-tropopt=saas", `file-ionofile=${join(folder, "maps.25i")}`];
  writeFileSync(join(folder, "rtk.conf"), `${settings.join("\n")}\n`);
  const args = ["-k", "rtk.conf", "-p", "0", "-m", "15", "-e", "MID.obs", "MID.nav"];
  const lines = execFileSync("rnx2rtkp", args, { cwd: folder, encoding: "utf8", stdio: "pipe" }).split("\n");
  const fixes = lines.filter((line) => /^\d/.test(line)).map((line) => line.trim().split(/\s+/).slice(2, 5));
  const errorM = ecefOf(site.position).map((metres, axis) => mean(fixes.map((fix) => fix[axis] - metres)));
  return { count: fixes.length, metres: Math.hypot(...errorM) };
}

for (const [where, lat, lon] of [
  ["north and east", 40, 20],
  ["south and west", -40, -65],
  ["across the date line", 45, 179],
]) {
  t.test(
    `RTKLIB corrects its positions with the IONEX file: ${where}`,
    needsPrograms("convbin", "rnx2rtkp"),
    async (t) => {
      const folder = scratch(t);
      const sites = sitesAround(lat, lon);
      const list = writeNetwork(folder, sites, noonAt(lon));
      t.equal(tecsonde(["network", list, "--ionex", join(folder, "maps.25i")]).status, 0);
      execFileSync("convbin", ["-r", "ubx", "-o", "MID.obs", "-n", "MID.nav", "MID.bin"], {
        cwd: folder,
        stdio: "ignore",
      });
      const [corrected, raw] = ["ionex-tec", "off"].map((ionosphere) => rtklibError(folder, sites[0], ionosphere));
      t.ok(corrected.count >= 95, `${corrected.count} positions`);
      t.ok(corrected.metres < raw.metres / 3, `${corrected.metres} m against ${raw.metres} m`);
    },
  );
}

t.test("maps across midnight", async (t) => {
  const folder = scratch(t);
  const sites = sitesAround(45, -179.5);
  const shared = { ...SHARED, start: new Date("2025-03-20T23:29:42Z") };
  const { stdout } = tecsonde([
    "network",
    writeNetwork(folder, sites, shared),
    "--records",
    "map",
    "--ionex",
    join(folder, "{date}.inx"),
  ]);
  const records = parseLines(stdout);

  t.test("each day has its IONEX file, and midnight is in both", async (t) => {
    const names = readdirSync(folder).filter((name) => name.includes(".inx"));
    t.same(names, ["2025-03-20.inx", "2025-03-21.inx"]);
    const [first, second] = names.map((name) => readFileSync(join(folder, name), "latin1"));
    t.match(first, /^ {2}2025 {5}3 {4}21 {5}0 {5}0 {5}0 +EPOCH OF LAST MAP/m);
    t.match(second, /^ {2}2025 {5}3 {4}21 {5}0 {5}0 {5}0 +EPOCH OF FIRST MAP/m);
    t.match(second, /^ {5}4 +# OF MAPS IN FILE/m);
    t.same(
      ["TEC", "RMS"].map((kind) => second.split(`END OF ${kind} MAP`).length - 1),
      [4, 4],
    );
    t.ok(second.split("\n").every((line) => line.length <= 80));
    const values = second
      .split("START OF TEC MAP")[4]
      .split("END OF TEC MAP")[0]
      .split("\n")
      .filter((line) => /^[ \d]+\d$/.test(line))
      .flatMap((line) => line.match(/.{5}/g).map(Number));
    const cells = records.filter(({ kind, time }) => kind === "cell" && time === records.at(-1).time);
    const known = values.filter((value) => value !== 9999);
    t.ok(known.length === cells.length && known.length < values.length, "unlit cells are unknown");
    t.ok(
      known.every((value, index) => Math.abs(value / 10 - cells[index].vtec) < 0.06),
      "the rest are the records' values",
    );
  });

  t.test("the cells hold the true vertical TEC, and the pierce points are the true ones", async (t) => {
    const { time } = records.at(-20 - records.filter(({ time }) => time === records.at(-1).time).length);
    const truth = simulated({ ...shared, ...sites[0], truthIntervalS: 600 }).truth.filter(
      (record) => record.time === time,
    );
    const cell = records.find((record) => record.time === time && record.cell === "44N180W");
    const { vtec } = truth.find(({ type }) => type === "zenith");
    t.ok(
      Math.abs(cell.vtec - vtec) < 2 * cell.sigma && cell.sigma < vtec / 10,
      `${cell.vtec} ± ${cell.sigma} for ${vtec}`,
    );
    for (const { sat, ippLat, ippLon } of truth.filter(({ type, el }) => type === "tec" && el > 15)) {
      const { lat, lon } = records.find(
        (record) => record.time === time && record.station === "MID" && record.sat === sat,
      );
      t.ok(Math.hypot(lat - ippLat, ((lon - ippLon + 540) % 360) - 180) < 0.5, sat);
    }
  });

  t.test("plot draws them", async (t) => {
    const svg = tecsonde(["plot", "-"], { input: stdout }).stdout;
    t.equal(svg.match(/>2025-03-2\d \d\d:\d0 UTC</g).length, 6);
    for (const words of [">NORTH<", "Pierce point", "Unknown", "Vertical TEC (TECU)", ">180°<", ">40°N<"])
      t.match(svg, words);
    t.notMatch(svg, "NaN");
  });

  t.test("the figure chooses by time, keeps names as text and survives damaged records", async (t) => {
    const drawn = (selection, more = []) => {
      const figure = new MapFigure(selection);
      for (const record of [...records, ...more]) figure.add(record);
      return figure;
    };
    t.same(
      drawn({ from: Date.parse("2025-03-21T00:30Z") / 1000 })
        .svg()
        .match(/\d\d:\d\d UTC/g),
      ["00:30 UTC"],
    );
    t.throws(() => drawn({ from: 2e9 }).svg(), /they run from 2025-03-20 23:40 UTC to 2025-03-21 00:30 UTC/);
    const odd = drawn({}, [
      { ...records.at(-1), kind: "station", station: "<b>&", lat: 50, lon: 170 },
      { ...records[0], lat: 91 },
      { type: "map" },
    ]);
    t.match(odd.svg(), "&#60;b&#62;&#38;");
    t.match(odd.warnings(), [/left out.*: 2$/]);
  });
});

t.test("a region takes the short way across the date line, and every longitude around a pole", async (t) => {
  const ends = ({ firstDeg, count }) => [firstDeg, firstDeg + (count - 1) * MAP_STEP_DEG];
  const regionOf = (...places) => Object.values(regionAround(places.map((place) => placeAt(...place)))).map(ends);
  t.same(regionOf([1, 175], [-1, -175]), [
    [-20, 20],
    [156, 204],
  ]);
  t.same(regionOf([79, 12], [71, 25]), [
    [52, 90],
    [-180, 180],
  ]);
});
