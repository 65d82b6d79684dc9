// The tomography alone against no model, at a real station that it never saw, and its maps against those of CODE.
//
//   node scripts/bench/network-tomography.js
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openInput } from "../../dist/host/files/input.js";
import { mean, needsNetworks, percent, realNetwork, rms } from "../../test/support/baselines.js";
import { dataPath, parseLines, tecsonde } from "../../test/support/environment.js";
import { leftOutDifferences, preciseOrbits } from "../../test/support/tomography.js";

const BAR_TECU = 1;
/** 2.7 cm of L1 minus L2. */
const CRITICAL_TECU = 0.257;

function summary(errors) {
  const within = percent(errors.map((error) => Math.abs(error) < CRITICAL_TECU));
  return `${rms(errors).toFixed(2)} TECU RMS, ${within.toFixed(0)} % within ${CRITICAL_TECU} TECU`;
}

/** Scoring needs precise orbits. The product runs on those that the network comes with. */
async function score(name, precisePaths) {
  const network = await realNetwork(name);
  const differences = leftOutDifferences(network, precisePaths ? await preciseOrbits(precisePaths) : network.orbits);
  const noModel = differences.map(({ truth }) => truth);
  const errors = differences.map(({ truth, predicted }) => predicted - truth);
  const holds = rms(errors) <= BAR_TECU && rms(errors) < rms(noModel);
  console.log(`${name}: ${differences.length} double differences of the left-out station, above 25 degrees`);
  console.log(`  no model     ${summary(noModel)}`);
  console.log(`  tomography   ${summary(errors)}  ${holds ? "ok" : "OVER"} (bar ${BAR_TECU}, and below no model)`);
  if (!holds) process.exitCode = 1;
}

const dayFile = (start) =>
  dataPath(
    "days/2020-001",
    readdirSync(dataPath("days/2020-001")).find((name) => name.startsWith(start)),
  );

async function textOf(path) {
  let text = "";
  for await (const chunk of (await openInput(path)).chunks) text += Buffer.from(chunk).toString("latin1");
  return text;
}

/** CODE's hourly maps have nodes from 87.5 N and 180 W, 2.5 by 5 degrees apart, in 0.1 TECU. */
async function codeMaps() {
  const blocks = (await textOf(dayFile("codg"))).split("START OF RMS MAP")[0].split("START OF TEC MAP").slice(1);
  const maps = blocks.map((block) =>
    block
      .split("\n")
      .filter((line) => /^[ \d]*\d\s*$/.test(line))
      .join(" ")
      .trim()
      .split(/\s+/),
  );
  return (hour, lat, lon) => {
    const [row, column] = [(87.5 - lat) / 2.5, (lon + 180) / 5];
    const [south, east] = [row % 1, column % 1];
    const node = (down, across) => maps[hour][(Math.floor(row) + down) * 73 + Math.floor(column) + across] / 10;
    return (
      (1 - south) * ((1 - east) * node(0, 0) + east * node(0, 1)) +
      south * ((1 - east) * node(1, 0) + east * node(1, 1))
    );
  };
}

async function scoreMaps(names, codeTec) {
  const lines = ["name,x,y,z,source"];
  for (const name of names) {
    const position = /^(.*)APPROX POSITION XYZ/m
      .exec(await textOf(dayFile(name)))[1]
      .trim()
      .split(/\s+/);
    lines.push(`${name},${position},${dayFile(name)}`);
  }
  const folder = mkdtempSync(join(tmpdir(), "tecsonde-"));
  writeFileSync(join(folder, "stations.csv"), lines.join("\n"));
  const options = ["--nav", dayFile("WUM"), "--records", "map", "--map-interval", "1h"];
  const records = parseLines(tecsonde(["network", join(folder, "stations.csv"), ...options]).stdout);
  rmSync(folder, { recursive: true });
  const stations = records.filter(({ kind }) => kind === "station").slice(0, names.length);
  const isNear = (cell) =>
    stations.some(({ lat, lon }) => Math.abs(cell.lat - lat) < 5 && Math.abs(cell.lon - lon) < 5);
  const cells = records.filter((record) => record.kind === "cell" && isNear(record));
  const errors = cells.map(({ time, lat, lon, vtec }) => vtec - codeTec(Number(time.slice(11, 13)) + 1, lat, lon));
  const figures = [mean(errors), rms(errors), mean(cells.map(({ sigma }) => sigma))].map((tec) => tec.toFixed(1));
  console.log(`  ${names.join(" and ")}: mean ${figures[0]}, RMS ${figures[1]}, stated sigma ${figures[2]} TECU`);
}

if (needsNetworks.skip) console.log(`network-tomography: skipped, ${needsNetworks.skip}`);
else {
  await score("iberia");
  await score("netherlands", [dataPath("networks/nl-2021-001/igs21385.sp3.gz")]);
  console.log("2020 day 1: hourly maps minus those of CODE, within 5 degrees of the stations");
  const codeTec = await codeMaps();
  for (const names of [
    ["BRUX", "BOR1"],
    ["ALGO", "BAKE"],
    ["AREG", "AREQ"],
  ])
    await scoreMaps(names, codeTec);
}
