import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import t from "tap";
import { needsPrograms, parseLines, scratch, tecsonde } from "../support/environment.js";
import { simulatedBytes } from "../support/simulation.js";

const capture = simulatedBytes({ durationS: 1800, intervalMs: 30_000, systems: ["G", "E"] });
const replayed = (...args) => tecsonde(["replay", "-", "--station", 'R&D, "roof"', ...args], { input: capture }).stdout;
const plot = (input, args = [], options = {}) => tecsonde(["plot", ...args], { input, ...options });
const lines = replayed();
const figure = plot(lines, ["-"]);

t.test("replayed records become a figure", async (t) => {
  t.match(figure, { status: 0, stderr: /^$/, stdout: /R&#38;D.*class="zenith".*Vertical TEC.*class="roti".*>G02</s });
});

t.test("satellites, panels and the sky are chosen as people type them", async (t) => {
  const { status, stdout } = plot(lines, ["--sat", "g2", "--sat", "E", "--panels", "stec, ROTI", "--sky", "roti"]);
  t.equal(status, 0);
  t.same([...new Set(stdout.match(/(?<=>)G\d\d(?=<)/g))], ["G02"]);
  t.match(stdout, />Slant TEC.*>ROTI.*>E\d\d<.*>Peak ROTI/s);
});

t.test("another program renders it", needsPrograms("rsvg-convert"), async (t) => {
  t.match(spawnSync("rsvg-convert", { input: Buffer.from(figure.stdout), encoding: "latin1" }), {
    status: 0,
    stdout: /^.PNG/,
  });
});

t.test("records give the same figure however they were saved", async (t) => {
  const records = parseLines(lines);
  const variants = {
    "UTF-16 with CRLF": Buffer.from(`\uFEFF${lines.replaceAll("\n", "\r\n")}`, "utf16le"),
    "gzip, with a byte-order mark and no last line feed": gzipSync(`\uFEFF${lines.trim()}`),
    "MQTT payloads": records.map((record) => JSON.stringify([record])).join("\n"),
    "sorted keys": records.map((record) => JSON.stringify(record, Object.keys(record).sort())).join("\n"),
  };
  for (const [name, input] of Object.entries(variants)) t.equal(plot(input).stdout, figure.stdout, name);

  const cwd = scratch(t);
  writeFileSync(join(cwd, "tec.csv"), replayed("--format", "csv", "--records", "tec"));
  const commas = replayed("--format", "csv", "--records", "zenith");
  writeFileSync(join(cwd, "zenith.csv"), commas.replace(/,(?! )/g, ";").replace(/\.(\d+)(?=;|$)/gm, ",$1"));
  t.match(plot("", ["tec.csv", "zenith.csv", "-o", "day.svg"], { cwd }), { status: 0, stderr: /^$/ });
  t.equal(readFileSync(join(cwd, "day.svg"), "utf8"), figure.stdout, "CSV, also from a spreadsheet");
  t.match(plot("", ["tec.csv", "-o", "./tec.csv"], { cwd }), { status: 2, stderr: /would overwrite/ });
});

t.test("damaged lines are skipped and reported", async (t) => {
  const damaged = plot(`tecsonde: a line of the log\n${lines}{"type":"tec","sta`);
  t.match(damaged, { status: 0, stderr: /line 1: not a record.*\n.*line \d+: not a record/ });
  t.equal(damaged.stdout, figure.stdout);
});

t.test("wrong input is named, with what to do", async (t) => {
  const cases = [
    [capture, /capture, make records of it first/],
    ["", /is empty/],
    [
      `${"     3.04           OBSERVATION DATA    M".padEnd(60)}RINEX VERSION / TYPE\n`,
      /RINEX observations, not records/,
    ],
    [replayed("--format", "influx"), /not --format influx/],
    [JSON.stringify(parseLines(lines), null, 2), /jq -c/],
    [replayed("--records", "arc"), /only records of type arc/],
  ];
  for (const [input, stderr] of cases) t.match(plot(input), { status: 1, stdout: /^$/, stderr });
  t.match(plot(lines, ["--from", "noon"]), { status: 2, stderr: /--from must be a UTC time/ });
  t.match(plot(lines, ["--max-roti", "0"]), { status: 2, stderr: /--max-roti must be a number/ });
  t.match(plot(lines, ["--sat", "G05,X1"]), { status: 2, stderr: /--sat takes satellites.*"X1"/ });
  t.match(plot(lines, ["--panels", "tec"]), { status: 2, stderr: /--panels takes vtec, / });
  t.match(plot(lines, ["--sky", "roti", "-o", "day.html"]), { status: 2, stderr: /are for SVG figures/ });
  t.match(plot(lines, ["-o", "day.png"]), { status: 2, stderr: /SVG only/ });
});
