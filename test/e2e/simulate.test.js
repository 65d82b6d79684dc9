import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { requestOf } from "../../dist/host/cli/simulation/options.js";
import { BIN, needsPrograms, parseLines, scratch, tecsonde } from "../support/environment.js";
import { simulated, simulatedBytes } from "../support/simulation.js";
import { until } from "../support/until.js";

const simulate = (args, options) => tecsonde(["simulate", ...args], options);

t.test("the stream goes to standard output or a file, and the truth beside it", async (t) => {
  const cwd = scratch(t);
  const plain = simulate([], { encoding: "buffer" });
  t.match(plain, { status: 0, stderr: { length: 0 } });
  t.ok(plain.stdout.equals(simulatedBytes()));
  const args = "--receiver Septentrio --duration 2m --rate 1/30 --seed 7 --position -33.9,18.4,30 --systems gps,E";
  t.equal(simulate([...args.split(" "), "--truth", "truth.jsonl", "-o", "out.sbf"], { cwd }).status, 0);
  const position = { latitudeDeg: -33.9, longitudeDeg: 18.4, heightM: 30 };
  const expected = simulated({
    receiver: "septentrio",
    durationS: 120,
    intervalMs: 30_000,
    seed: 7,
    position,
    systems: ["G", "E"],
  });
  t.ok(readFileSync(join(cwd, "out.sbf")).equals(expected.bytes));
  t.same(parseLines(readFileSync(join(cwd, "truth.jsonl"), "utf8")), expected.truth);
});

t.test("options are read as people write them", async (t) => {
  const scenario = (typed) => requestOf(typed).scenario;
  t.same(
    ["20", "0.0333", "0.033", "1/30", ".2"].map((rate) => scenario({ rate }).intervalMs),
    [50, 30_000, 30_000, 30_000, 5000],
  );
  for (const start of ["2024-05-10", "2024-05-10 00:00", "2024-05-10t00:00:00.000z"]) {
    t.equal(scenario({ start }).start.toISOString(), "2024-05-10T00:00:00.000Z");
  }
  t.match(scenario({ biasJump: ["g05,2h,-3"], outage: ["1h,90"] }), {
    biasJumps: [{ target: "G05", afterS: 7200, metres: -3 }],
    outages: [{ afterS: 3600, lengthS: 90 }],
  });
});

t.test("a wrong option is named", async (t) => {
  const wrong = {
    receiver: ["trimble"],
    duration: ["0", "-5m", "six hours", "9999d"],
    rate: ["0", "1/0", "1000", "fast", ""],
    start: ["2025-02-30", "2016-12-31", "2025-03-20T25:00", "today"],
    seed: ["1.5", "-1", "x"],
    systems: ["", "GX", "sbas"],
    position: ["91,0,0", "52,4", "3900000,300000,5000000", "52,4,20000"],
    speed: ["0"],
    slips: ["-1"],
    outage: ["1h"],
  };
  for (const [name, values] of Object.entries(wrong)) {
    for (const value of values) {
      t.throws(
        () => requestOf({ [name]: value }),
        { name: "UsageError", message: new RegExp(`^--${name} must be`) },
        value,
      );
    }
  }
  t.throws(() => requestOf({ biasJump: ["G99,1h,3"] }), /--bias-jump must be for "receiver" or a simulated satellite/);
  t.throws(() => requestOf({ truthInterval: "30" }), /--truth-interval needs --truth/);
  t.throws(() => requestOf({ stations: "a", output: "b", move: "5" }), /--move is for one station/);
  const codesOnSbf = ["--receiver", "septentrio", "--clock-steps", "1m", "--clock-steps-in", "codes"];
  t.match(simulate(codesOnSbf), { status: 2, stdout: /^$/, stderr: /needs --receiver ublox/ });
  t.match(simulate(["--truth", join(scratch(t), "no", "truth")]), {
    status: 1,
    stdout: /^$/,
    stderr: /cannot write .*no such file/,
  });
});

t.test("it waits for a slow reader, and ends quietly when the reader leaves", async (t) => {
  const truth = join(scratch(t), "truth.jsonl");
  const child = spawn(process.execPath, [BIN, "simulate", "--duration", "300d", "--truth", truth]);
  t.teardown(() => child.kill());
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  let [size, unchanged] = [0, 0];
  await until(() => {
    const now = existsSync(truth) ? statSync(truth).size : 0;
    [size, unchanged] = [now, now > 0 && now === size ? unchanged + 1 : 0];
    return unchanged === 20;
  });
  t.ok(size < 5e6, "it got no further than the pipe holds");
  child.stdout.destroy();
  t.same(await once(child, "close"), [0, null]);
  t.equal(stderr, "");
});

t.test("--speed paces the same bytes", async (t) => {
  const began = performance.now();
  const { stdout } = simulate(["--duration", 31, "--speed", 20], { encoding: "buffer" });
  t.ok(performance.now() - began >= 1500);
  t.ok(stdout.equals(simulatedBytes({ durationS: 31 })));
});

t.test("a terminal gets no binary", needsPrograms("script"), async (t) => {
  const env = { ...process.env, NODE: process.execPath, BIN };
  const shown = spawnSync("script", ["-qec", '"$NODE" "$BIN" simulate', "/dev/null"], { env, encoding: "utf8" });
  t.match(shown, { status: 2, stdout: /binary; pipe it/ });
});

t.test("a list of stations becomes a network's folder", async (t) => {
  const cwd = scratch(t);
  const network = (list, output = "net") => {
    writeFileSync(join(cwd, "STATIONS.csv"), list);
    return simulate(["--stations", "STATIONS.csv", "--duration", 2, "--output", output], { cwd });
  };
  const spreadsheet =
    "\uFEFFName;Latitude;Lon;Height;Receiver;Move\r\nBASE;0;90;10,5;;\r\nRøver 1;0,5;90;0;septentrio;200\r\n;;;;;\r\n";
  t.equal(network(spreadsheet).status, 0);
  const read = (name) => readFileSync(join(cwd, "net", name));
  t.same(readdirSync(join(cwd, "net")).sort(), [
    "BASE.truth.jsonl",
    "BASE.ubx",
    "Røver 1.sbf",
    "Røver 1.truth.jsonl",
    "STATIONS.csv",
  ]);
  t.equal(
    `${read("STATIONS.csv")}`,
    "name,x,y,z,source\nBASE,0.0000,6378147.5000,0.0000,BASE.ubx\nRøver 1,,,,Røver 1.sbf\n",
  );
  const position = { latitudeDeg: 0, longitudeDeg: 90, heightM: 10.5 };
  t.ok(read("BASE.ubx").equals(simulatedBytes({ station: "BASE", position, durationS: 2 })), "as if simulated alone");

  const header = "name,lat,lon,height\n";
  t.match(network(`${header}A,1,2,3`, "."), { status: 2, stderr: /would be overwritten/ });
  t.match(network(`${header}../A,1,2,3`), { status: 2, stderr: /cannot name a file/ });
  t.match(network(`${header}A,1,2,3\na,4,5,6`), { status: 2, stderr: /names a twice/ });
  t.match(network(`${header}A,100,2,3`), { status: 2, stderr: /A's position must be/ });
  t.match(network("name,x,y,z\nA,1,2,3"), { status: 2, stderr: /needs the header name,lat,lon,height/ });
});
