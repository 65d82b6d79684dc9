// What `replay` says and gives when a user's files are wrong, damaged or oddly saved.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import t from "tap";
import { saved } from "../files/support.js";
import { needsPrograms, parseLines, scratch, tecsonde } from "../support/environment.js";
import { simulatedBytes } from "../support/simulation.js";
import * as files from "../support/text-files.js";

const folder = scratch(t);
const [OBSERVATIONS, NAVIGATION] = ["day.obs", "day.nav"].map((name) => join(folder, name));
tecsonde(["convert", "-", "-o", join(folder, "day"), "--station", "TEST"], {
  input: simulatedBytes({ durationS: 600, intervalMs: 30000, systems: ["G", "R"] }),
});
const TEXT = readFileSync(OBSERVATIONS, "latin1");
const replay = (...args) => tecsonde(["replay", "--records", "tec", ...args]);
const CLEAN = replay(OBSERVATIONS, "--nav", NAVIGATION);

t.test("the clean files give calibrated records and no warning", async (t) => {
  t.strictSame([CLEAN.status, CLEAN.stderr], [0, ""]);
  t.ok(parseLines(CLEAN.stdout).filter(({ stec }) => stec > 0).length > 200);
});

t.test("a wrong file is refused in one line that names it", async (t) => {
  const cases = [
    [[NAVIGATION], /is a RINEX navigation file, not observations/],
    [[saved(t, files.IONEX_FILE)], /is an IONEX map file, not observations/],
    [[saved(t, TEXT.slice(TEXT.indexOf("\n>")))], /is a piece of RINEX without its header/],
    [[OBSERVATIONS, "--nav", OBSERVATIONS], /is a RINEX observation file, not orbits/],
    [[OBSERVATIONS, "--bias", NAVIGATION], /is a RINEX navigation file, not code biases/],
    [[saved(t, "x".repeat(2 ** 24 + 1))], /begins with a line of over 16 MB/],
    [
      [saved(t, gzipSync(TEXT.slice(0, TEXT.indexOf("\n>")) + `${" ".repeat(999)}\n`.repeat(2 ** 16)))],
      /decompression bomb/,
    ],
  ];
  for (const [args, message] of cases) {
    const { status, stdout, stderr } = replay(...args);
    t.strictSame([status, stdout, stderr.split("\n").length], [1, "", 2]);
    t.match(stderr, message);
  }
});

t.test("orbits of another day are named", async (t) => {
  const other = files.navigationFile([files.navigationRecord("G01", files.KEPLER_NUMBERS)]);
  t.match(replay(OBSERVATIONS, "--nav", saved(t, other)), { status: 0, stderr: /another day.*2021-01-01.*2025-03-20/ });
});

t.test("latitude and longitude in the header are named, and the position is computed", async (t) => {
  const text = TEXT.replace(/.*(?=APPROX POSITION)/, "       36.0000      140.0000      100.0000".padEnd(60));
  const { stdout, stderr } = replay(saved(t, text), "--nav", NAVIGATION);
  t.match(stderr, /implausible: it looks like latitude and longitude/);
  const [found, wanted] = [stdout, CLEAN.stdout].map((lines) => parseLines(lines).at(-1));
  t.ok(Math.abs(found.el - wanted.el) < 0.02);
});

t.test("a cut download gives the records before the cut, and the place", async (t) => {
  const packed = gzipSync(TEXT);
  const { status, stdout, stderr } = replay(saved(t, packed.subarray(0, packed.length * 0.8)), "--nav", NAVIGATION);
  const lastEpoch = stdout.indexOf(parseLines(stdout).at(-1).time);
  t.equal(status, 0);
  t.ok(lastEpoch > CLEAN.stdout.length / 2 && CLEAN.stdout.startsWith(stdout.slice(0, lastEpoch)));
  t.match(stderr, /after \d+ unpacked bytes: the packed data is cut short\n.*line \d+: /);
});

t.test("pieces, encodings, names and the order of arguments change nothing", async (t) => {
  const [header, ...epochs] = TEXT.split(/^(?=>)/m);
  const first = saved(t, Buffer.from(`\uFEFF${header}${epochs.slice(0, 9).join("")}`, "utf16le"), "A.RNX");
  const second = saved(t, gzipSync((header + epochs.slice(9).join("")).replaceAll(/ *\n/g, "\r\n")), "B.SP3");
  t.has(replay(first, NAVIGATION, second), { status: 0, stderr: "", stdout: CLEAN.stdout });
});

t.test("one zip archive can hold both observations and orbits", needsPrograms("zip"), async (t) => {
  execFileSync("zip", ["-q", "both.zip", "day.obs", "day.nav"], { cwd: folder });
  t.has(replay(join(folder, "both.zip")), { status: 0, stderr: "", stdout: CLEAN.stdout });
});
