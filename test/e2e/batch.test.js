import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import t from "tap";
import { BIN, scratch, tecsonde } from "../support/environment.js";
import { simulatedBytes } from "../support/simulation.js";
import { observationFile } from "../support/text-files.js";

const folder = scratch(t);
const archive = join(folder, "archive");
const put = (name, content) => writeFileSync(join(archive, name), content);
mkdirSync(join(archive, "deep/er"), { recursive: true });

// Four hours around midnight: ALFA as RINEX in overlapping pieces with its orbits apart, and beta as a capture.
const night = { start: new Date("2025-03-20T21:59:42Z"), durationS: 4 * 3600, intervalMs: 30_000, systems: ["G"] };
const whole = join(folder, "alfa");
tecsonde(["convert", "-", "--station", "ALFA", "-o", whole], { input: simulatedBytes(night) });
const [header, ...epochs] = readFileSync(`${whole}.obs`, "latin1").split(/^(?=>)/m);
const piece = (from, to) => header + epochs.slice(from, to).join("");
put("z-first.obs", piece(0, 130));
put("deep/er/second.gz", gzipSync(piece(120, 300)));
put("deep/inside.obs", piece(150, 180));
put("a-last.rnx", piece(300));
put("deep/orbits.nav", readFileSync(`${whole}.nav`));
put("beta_2025079.ubx", simulatedBytes({ ...night, station: "beta", tagOffsetMs: -3 }));
put("no-orbits.obs", observationFile({ marker: "GAMA" }));
put("notes.txt", "The antenna was painted.\n");
put("login.crx", "<html>Please log in</html>");
put("cut.gz", gzipSync(piece(0, 9)).subarray(0, 25));

const FILES = [
  "ALFA_2025-03-20.csv",
  "ALFA_2025-03-21.csv",
  "GAMA_2021-01-01.csv",
  "beta_2025-03-20.csv",
  "beta_2025-03-21.csv",
  "summary.csv",
];
const argumentsFor = (out, ...more) => ["batch", archive, "--out", join(folder, out), "--format", "csv", ...more];
const batch = (...args) => tecsonde(argumentsFor(...args));
const listed = (out) =>
  readdirSync(join(folder, out))
    .filter((name) => name[0] !== ".")
    .sort();
const read = (out, name) => readFileSync(join(folder, out, name), "utf8");
const contents = (out) => listed(out).map((name) => [name, read(out, name)]);
const first = batch("one");
const expected = contents("one");

t.test("a folder gives one file for each station and GPS day, equal to one final replay", async (t) => {
  t.equal(first.status, 0, first.stderr);
  t.same(listed("one"), FILES);
  const replayed = tecsonde(["replay", `${whole}.obs`, "--nav", `${whole}.nav`, "--final", "--format", "csv"]).stdout;
  t.ok(read("one", FILES[0]) + read("one", FILES[1]).replace(/.*\n/, "") === replayed);
  for (const name of [FILES[1], FILES[4]]) t.match(read("one", name), /^.*\ntec,\w+,2025-03-20T23:59:42.000Z,/);
});

t.test("the summary has each day's figures, and what was of no use", async (t) => {
  const rows = parse(read("one", "summary.csv"), { columns: true });
  const sigmas = parse(read("one", FILES[0]), { columns: true })
    .map(({ sigma }) => Number(sigma))
    .sort((a, b) => a - b);
  t.match(rows[0], {
    station: "ALFA",
    day: "2025-03-20",
    file: FILES[0],
    start: "2025-03-20T21:59:42.000Z",
    end: "2025-03-20T23:59:12.000Z",
    epochs: "240",
    receiverBiases: /^G:1C-2L=-?\d/,
    longitude: /^1(40|39\.9)/,
    reason: /^$/,
  });
  t.equal(Number(rows[0].medianSigma), sigmas[sigmas.length >> 1]);
  t.match(rows[2], { station: "GAMA", reason: /no orbits/ });
  t.match(
    rows
      .slice(5)
      .map(({ reason }) => reason)
      .join("\n"),
    /^[^\n]*cut\.gz[^\n]*\n[^\n]*login\.crx is a web page[^\n]*$/,
  );
});

t.test("a second run does only what is missing or has changed", async (t) => {
  const stamps = () => FILES.slice(0, -1).map((name) => statSync(join(folder, "one", name)).mtimeMs);
  const changedBy = (action) => {
    const before = stamps();
    action();
    batch("one");
    return FILES.filter((_, index) => stamps()[index] !== before[index]);
  };
  t.same(
    changedBy(() => rmSync(join(folder, "one/summary.csv"))),
    [],
  );
  t.same(
    changedBy(() => [1, 4].map((index) => rmSync(join(folder, "one", FILES[index])))),
    [FILES[1], FILES[4]],
  );
  t.same(contents("one"), expected);
  t.same(
    changedBy(() => put("late.obs", piece(470))),
    [FILES[1]],
  );
  rmSync(join(archive, "late.obs"));
});

t.test("the shards together equal one run", async (t) => {
  batch("shards", "--shard", "2/2");
  t.same(listed("shards"), [FILES[2], "summary.csv"]);
  batch("shards", "--shard", "1/2", "--jobs", 1);
  t.same(contents("shards"), expected);
});

t.test("a run that is killed as it writes leaves no half file, and the next one finishes", async (t) => {
  const child = spawn(process.execPath, [BIN, ...argumentsFor("killed")], { stdio: "ignore", detached: true });
  const exit = once(child, "exit");
  const work = join(folder, "killed/.tecsonde");
  while (!existsSync(work) || readdirSync(work).length === 0) await sleep(1);
  if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
  await exit;
  for (const [name, text] of contents("killed")) t.ok(text === read("shards", name), name);
  batch("killed");
  t.same(contents("killed"), expected);
});

t.test("a day that gives nothing when it is done again leaves no old file", async (t) => {
  batch("killed", "--interval", 86399);
  t.notOk(listed("killed").includes(FILES[0]));
});

t.test("wrong usage and a folder without measurements are refused by their cause", async (t) => {
  t.match(batch("none", "--shard", "0/2"), { status: 2, stderr: /K from 1 to N/ });
  t.match(tecsonde(["batch", join(archive, "notes.txt"), "--out", join(folder, "none")]), {
    status: 1,
    stderr: /no file .* holds measurements/,
  });
  t.match(tecsonde(["batch", join(folder, "absent"), "--out", join(folder, "none")]), {
    status: 1,
    stderr: /absent: there is no such/,
  });
  t.match(tecsonde(["batch", archive, "--out", `${whole}.obs`]), { status: 1, stderr: /cannot write to/ });
});
