import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import t from "tap";
import { dataPath, needsData, needsPrograms, parseLines, scratch, tecsonde } from "../support/environment.js";
import { fields, measEpoch, msm, padded, rawx, sbf } from "../support/frames.js";
import { simulated } from "../support/simulation.js";

const needsBoth = { skip: needsData.skip || needsPrograms("convbin").skip };

function sections(path) {
  const [header, body] = readFileSync(path, "latin1").split(/END OF HEADER *\r?\n/);
  return { header: header.split(/\r?\n/), body: body.split(/\r?\n/).filter(Boolean) };
}

/** Every code and phase, by "epoch satellite type". */
function observationsIn(path) {
  const { header, body } = sections(path);
  const types = {};
  let system;
  for (const line of header.filter((line) => line.includes("OBS TYPES"))) {
    system = line[0].trim() || system;
    types[system] = [...(types[system] ?? []), ...line.slice(7, 60).trim().split(" ")];
  }
  const values = new Map();
  let time;
  for (const line of body) {
    if (line[0] === ">") time = line.slice(2, 29).trim().split(/ +/).map(Number).join(":");
    for (const [index, type] of (types[line[0]] ?? []).entries()) {
      const text = line.slice(3 + 16 * index, 17 + 16 * index).trim();
      if (text && /^[CL]/.test(type)) values.set(`${time} ${line.slice(0, 3)} ${type}`, Number(text));
    }
  }
  return values;
}

/** The numbers of each ephemeris, but for those about which converters differ: sending times, sources and flags. */
function ephemeridesIn(path) {
  const records = sections(path)
    .body.join("\n")
    .split(/\n(?! )/)
    .filter((record) => /^[GRECJ]/.test(record));
  const entries = records.map((record) => {
    const numbers = record
      .split("\n")
      .flatMap((line) => [4, 23, 42, 61].map((at) => Number(line.slice(at, at + 19).replace("D", "E"))));
    const isFnav = record[0] === "E" && (numbers[21] & 2) !== 0;
    const skipped = record[0] === "R" ? [0, 3, 7] : [0, 21, 23, 28, 29, 30, 31];
    return [`${record.slice(0, 23)} ${isFnav}`, numbers.filter((_, index) => !skipped.includes(index))];
  });
  return new Map(entries);
}

/** What `theirs` has that `ours` lacks or has differently. */
function ephemerisFaults(ours, theirs) {
  const own = ephemeridesIn(ours);
  const agree = (key, numbers) =>
    numbers.every((value, index) => Math.abs(own.get(key)?.[index] - value) <= 2e-7 * Math.abs(value));
  return [...ephemeridesIn(theirs)].filter(([key, numbers]) => !agree(key, numbers)).map(([key]) => key);
}

function observationFaults(ours, theirs) {
  const own = observationsIn(ours);
  return [...observationsIn(theirs)]
    .filter(([key, value]) => !(Math.abs(own.get(key) - value) < 0.00101))
    .map(([key]) => key);
}

function converted(t, capture, ...flags) {
  const stem = join(scratch(t), "out");
  const { status, stderr } = tecsonde(["convert", capture, "-o", stem, ...flags]);
  t.equal(status, 0, stderr);
  return { obs: `${stem}.obs`, nav: `${stem}.nav`, stem };
}

function saved(t, name, bytes) {
  const folder = scratch(t);
  writeFileSync(join(folder, name), bytes);
  return folder;
}

t.test("an X5's log agrees with Septentrio's own conversion, and replays as the log does", needsData, async (t) => {
  const real = dataPath("captures", "x5-hangzhou-2026");
  const { obs, nav } = converted(t, `${real}.sbf`);
  t.equal(observationsIn(`${real}.sbf2rin.obs`).size, 31468);
  t.same(observationFaults(obs, `${real}.sbf2rin.obs`), [], "every code and phase, to 0.001");
  t.same(ephemerisFaults(nav, `${real}.sbf2rin.nav`), []);

  const replayed = (...files) => parseLines(tecsonde(["replay", ...files, "--mask", 0, "--records", "tec"]).stdout);
  const [direct, indirect] = [replayed(`${real}.sbf`), replayed(obs, nav)];
  const named = (records) => records.map(({ time, sat, signals, arc }) => `${time} ${sat} ${signals} ${arc}`);
  t.ok(direct.length > 4000);
  t.same(named(indirect), named(direct));
  const worst = (field) => Math.max(...direct.map((record, index) => Math.abs(record[field] - indirect[index][field])));
  t.ok(worst("codeTec") < 0.011, `code TEC within ${worst("codeTec")}`);
  t.ok(worst("phaseTec") < 0.011, `phase TEC within ${worst("phaseTec")}`);
});

t.test("ephemerides and RTCM's measurements agree with RTKLIB's", needsBoth, async (t) => {
  const captures = {
    "x20p_triple_walk_4hz.ubx": ["-r", "ubx"],
    "f9p_static_35s_allgnss.ubx": ["-r", "ubx"],
    "hiroshima-oem729-msm7.rtcm3": ["-r", "rtcm3", "-tr", "2022/12/13", "01:00:00"],
  };
  for (const [name, format] of Object.entries(captures)) {
    const { obs, nav, stem } = converted(t, dataPath("captures", name));
    spawnSync("convbin", [...format, "-v", "3.04", "-o", `${stem}.o`, "-n", `${stem}.n`, dataPath("captures", name)]);
    t.ok(ephemeridesIn(`${stem}.n`).size >= 10);
    t.same(ephemerisFaults(nav, `${stem}.n`), [], name);
    if (name.endsWith("rtcm3")) t.same(observationFaults(obs, `${stem}.o`), []);
  }
});

t.test("RTKLIB positions the converted files with each system", needsPrograms("rnx2rtkp"), async (t) => {
  const { bytes, truth } = simulated({ durationS: 120, intervalMs: 10000 });
  const { obs, nav, stem } = converted(t, join(saved(t, "in", bytes), "in"));
  const { x, y, z } = truth.find(({ type }) => type === "station");
  for (const [system, mask] of Object.entries({ GPS: 1, GLONASS: 4, Galileo: 8, BeiDou: 32 })) {
    writeFileSync(`${stem}.conf`, `pos1-navsys=${mask}\npos1-ionoopt=brdc\npos1-tropopt=saas\nout-solformat=xyz\n`);
    const lines = spawnSync("rnx2rtkp", ["-k", `${stem}.conf`, obs, nav], { encoding: "utf8" })
      .stdout.trim()
      .split("\n");
    const [foundX, foundY, foundZ] = lines.at(-1).split(/ +/).slice(2).map(Number);
    const errorM = Math.hypot(foundX - x, foundY - y, foundZ - z);
    t.ok(errorM < 20, `${system}: ${errorM.toFixed(1)} m`);
  }
});

t.test("records keep their columns", async (t) => {
  const epochs = [
    rawx(59.9999999, [{ phase: -0.25 }]),
    rawx(61, [
      { sig: 3, phase: -5e9 },
      { code: 20000000.0004, lockMs: 0 },
    ]),
  ];
  const cwd = scratch(t);
  const flags = ["--station", "roof", "--position", "0,0,0"];
  t.match(
    tecsonde(["convert", "-", ...flags], { cwd, input: gzipSync(Buffer.concat(epochs)) }).stderr,
    /stdin.obs \(2 epochs\)/,
  );
  const { header, body } = sections(join(cwd, "stdin.obs"));
  t.same(body, [
    "> 2024 02 04 00 01  0.0000000  0  1",
    "G01  22000000.000 7        -0.250 7      -500.000          45.000",
    "> 2024 02 04 00 01  1.0000000  0  1",
    "G01  20000000.000 7 110000000.00017      -500.000          45.000    22000000.000 7                      -500.000          45.000",
  ]);
  t.match(header.join("\n"), /^roof +MARKER NAME.*^ {2}6378137.0000 .*^G {4}8 C1C L1C D1C S1C C2L L2L D2L S2L /ms);
  t.same(readdirSync(cwd), ["stdin.obs"]);
});

t.test("a receiver's text stays in its field, and a new station is an event", async (t) => {
  const setup = sbf(5902, 1, fields(padded("", 2), padded("Troms\xf8\nEND OF", 240)));
  const { header } = sections(converted(t, join(saved(t, "in", Buffer.concat([setup, measEpoch(1)])), "in")).obs);
  t.ok(header.includes("Troms??END OF".padEnd(60) + "MARKER NAME".padEnd(20)));
  const spliced = Buffer.concat([msm(1077, 1000), msm(1077, 2000, { station: 2 })]);
  const { obs } = converted(t, join(saved(t, "in", spliced), "in"), "--date", "2024-02-04");
  t.match(sections(obs).body.slice(2, 4), [/^> {30}3 {2}1$/, /^in-2 +MARKER NAME/]);
});

t.test("no file is replaced unasked, and the input never", async (t) => {
  const cwd = saved(t, "log.ubx", rawx(1));
  const convert = (...args) => tecsonde(["convert", ...args], { cwd });
  writeFileSync(join(cwd, "log.nav"), "someone's");
  t.match(convert("log.ubx"), { status: 1, stderr: /log.nav exists; replace it with --force/ });
  t.notOk(existsSync(join(cwd, "log.obs")));
  t.equal(convert("log.ubx", "-o", "new/folder/").status, 0);
  t.equal(convert("log.ubx", "-o", "new/folder", "--force").status, 0);
  t.match(convert("new/folder/log.obs"), { status: 1, stderr: /is RINEX already/ });
  writeFileSync(join(cwd, "raw.obs"), rawx(1));
  t.match(convert("raw.obs", "--force"), { status: 2, stderr: /raw.obs is the input/ });
  t.match(convert("log.ubx", "-o", "log.ubx/x"), { status: 1, stderr: /cannot write .* in the place of a folder/ });
  writeFileSync(join(cwd, "base"), msm(1077, 0));
  t.match(convert("base"), { status: 1, stderr: /carries no date.*--date/ });
  t.same(readdirSync(cwd).sort(), ["base", "log.nav", "log.ubx", "new", "raw.obs"], "a failure leaves nothing behind");
});
