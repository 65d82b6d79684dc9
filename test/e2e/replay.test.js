import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { replay, TecDecoder } from "tecsonde";
import { BIN, needsPrograms, parseLines, ROOT, scratch, tecsonde } from "../support/environment.js";
import { simulatedBytes } from "../support/simulation.js";

const bytes = simulatedBytes({ durationS: 120 });
const folder = scratch(t);
const file = (name, content) => {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
};
const capture = file("roof.ubx", bytes);
const whole = tecsonde(["replay", capture]);

t.test("a capture gives calibrated records, named after its file", async (t) => {
  t.match(whole, { status: 0, stderr: /^$/ });
  const records = parseLines(whole.stdout);
  t.same(
    Object.keys(records.at(-2)).join(),
    "type,station,time,sat,signals,arc,codeTec,phaseTec,levelledTec,stec,sigma,vtec,ippLat,ippLon,el,az,cn0,cal,rot",
  );
  t.match(records.at(-1), { type: "zenith", station: "roof", time: "2025-03-20T03:01:41.000Z", klobucharVtec: Number });
});

t.test("standard input, and files cut in mid-frame, give the same", async (t) => {
  t.equal(tecsonde(["replay", "-", "--station", "roof"], { input: bytes }).stdout, whole.stdout);
  const parts = [file("a", bytes.subarray(0, 100001)), file("empty", ""), file("b", bytes.subarray(100001))];
  t.match(tecsonde(["replay", ...parts, "--station", "roof"]), {
    status: 0,
    stdout: whole.stdout,
    stderr: /empty is empty/,
  });
});

t.test("a file that is given twice counts once, and gets a warning", async (t) => {
  const run = tecsonde(["replay", capture, capture]);
  t.match(run.stderr, /files overlap/);
  t.ok(run.stdout === whole.stdout);
});

t.test("--speed paces the same records", async (t) => {
  const started = performance.now();
  t.equal(tecsonde(["replay", capture, "--speed", 100]).stdout, whole.stdout);
  t.ok(performance.now() - started > 1150);
});

t.test("a closed pipe ends it quietly", async (t) => {
  const child = spawn(process.execPath, [BIN, "replay", capture]);
  let complaints = "";
  child.stderr.on("data", (text) => {
    complaints += text;
  });
  await once(child.stdout, "data");
  child.stdout.destroy();
  t.same([await once(child, "close"), complaints], [[0, null], ""]);
});

t.test("a terminal shows progress", needsPrograms("script"), async (t) => {
  const command = `"${process.execPath}" "${BIN}" replay "${capture}" --speed 200 >/dev/null`;
  t.match(
    spawnSync("script", ["-qec", command, "/dev/null"], { encoding: "utf8" }).stdout,
    /\[#+-*\] +\d+ % .* 2025-03-20 03:0/,
  );
});

t.test("failures name their cause, with status 1 for input and 2 for usage", async (t) => {
  const cases = [
    [[join(folder, "missing")], 1, /missing/],
    [[file("noise", Buffer.alloc(5000, 0xb5))], 1, /noise/],
    [[capture, "--nav", capture], 1, /not orbits/],
    [[capture, "--interval", 86400], 1, /--interval/],
    [[capture, "--speed", "fast"], 2, /--speed/],
    [[capture, "--frmat", "csv"], 2, /--format/],
    [[], 2, /FILE/],
  ];
  for (const [args, status, stderr] of cases) {
    const run = tecsonde(["replay", ...args]);
    t.match(run, { status, stderr });
    t.notMatch(run.stderr, /\n\s+at /);
  }
});

t.test("every command's help has an example", async (t) => {
  const names = [...tecsonde(["--help"]).stdout.matchAll(/^ {2}(?!help|tecsonde)([a-z]+) /gm)].map(([, name]) => name);
  t.equal(names.length, 11);
  for (const name of names)
    t.match(tecsonde([name, "--help"]), { status: 0, stdout: new RegExp(`Examples?:\n.*tecsonde ${name}`, "s") });
});

t.test("the library gives the command's records", async (t) => {
  const records = [];
  for await (const record of replay([capture])) records.push(record);
  const decoder = new TecDecoder({ station: "roof" });
  const pushed = [...decoder.push(bytes.subarray(0, 777)), ...decoder.push(bytes.subarray(777)), ...decoder.end()];
  t.throws(() => new TecDecoder({ position: { latitudeDeg: 36, longitudeDeg: 140 } }), /position.heightM/);
  for (const found of [records, pushed]) t.equal(JSON.stringify(found), JSON.stringify(parseLines(whole.stdout)));
});

t.test("the manual's examples of the library run", async (t) => {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/tecsonde"));
  file("capture.ubx", bytes);
  const examples = [...readFileSync(join(ROOT, "docs/library.md"), "utf8").matchAll(/```js\n(.*?)```/gs)];
  t.equal(examples.length, 2);
  for (const [, code] of examples) {
    const run = spawnSync(process.execPath, [file("example.mjs", code)], {
      cwd: folder,
      input: bytes,
      encoding: "utf8",
    });
    t.match(run, { status: 0, stdout: /2025-03-20T.* \d+\.\d+/ });
  }
});
