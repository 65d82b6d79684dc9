import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import * as layout from "../../dist/assembly/contract/layout.js";
import { Epoch } from "../../dist/host/model/epoch.js";
import { parseSatellite, parseSignal } from "../../dist/host/model/names.js";
import { dailyNames, stationId } from "../../dist/host/outputs/rinex/long-names.js";
import { ObservationRecords } from "../../dist/host/outputs/rinex/observations.js";
import { Thinning } from "../../dist/host/replay/thinning.js";
import { DAY, saved } from "../files/support.js";
import { BIN, needsPrograms, parseLines, scratch, tecsonde } from "../support/environment.js";

const SKY = ["--start", "2024-12-31T23:49:42Z", "--duration", "20m", "--rate", "1/5", "--systems", "GRE"];
const bytes = tecsonde(["simulate", ...SKY, "--tag-offset", "-4"], { encoding: "buffer" }).stdout;
const folder = scratch(t);
const [first, second] = [bytes.subarray(0, bytes.length * 0.4), bytes.subarray(bytes.length * 0.3)];
const SITE = ["--station", "ROOF00JPN", "--agency", "A lab", "--observer", "Keeper", "--antenna", "TRM59800.00 SCIS"];
const converted = tecsonde([
  "convert",
  saved(t, first),
  saved(t, second),
  "--daily",
  "--interval",
  30,
  ...SITE,
  "--antenna-height",
  1.5,
  "-o",
  folder,
]);
const [NAV1, OBS1, NAV2, OBS2] = ["2024366", "2025001"].flatMap((day) =>
  ["MN", "30S_MO"].map((end) => `ROOF00JPN_R_${day}0000_01D_${end}.rnx`),
);

t.test("overlapping captures become a pair of files for each day", async (t) => {
  t.strictSame([converted.status, readdirSync(folder).sort()], [0, [NAV1, OBS1, NAV2, OBS2].sort()]);
  const text = readFileSync(join(folder, OBS2), "latin1");
  const epochs = text.match(/^>.{28}/gm);
  t.strictSame([epochs.length, epochs[0]], [20, "> 2025 01 01 00 00  0.0000000"]);
  t.equal(readFileSync(join(folder, OBS1), "latin1").match(/^>/gm).length, 20);
  for (const line of [
    /^Keeper {14}A lab +OBSERVER/m,
    /^ {20}TRM59800.00 {5}SCIS +ANT #/m,
    /^ +1.5000 .*DELTA H/m,
    /^ +30.000 +INTERVAL/m,
  ]) {
    t.match(text, line);
  }
});

t.test("the second day stands by itself, and gives the capture's TEC", async (t) => {
  const last = (...args) =>
    parseLines(tecsonde(["replay", "--records", "tec", "--interval", 30, ...args]).stdout).at(-1);
  const [found, wanted] = [last(join(folder, OBS2), join(folder, NAV2)), last(saved(t, bytes))];
  t.strictSame([found.sat, Math.abs(found.codeTec - wanted.codeTec) < 0.03, found.el], [wanted.sat, true, wanted.el]);
});

t.test("RTKLIB finds the station in them", needsPrograms("rnx2rtkp"), async (t) => {
  const { stdout } = spawnSync("rnx2rtkp", ["-p", "0", "-sys", "G,R,E", OBS2, NAV2], { cwd: folder, encoding: "utf8" });
  const fixes = stdout.match(/^[^%\s].*/gm).map((line) => line.split(/ +/).slice(2, 5).map(Number));
  t.equal(fixes.length, 20);
  t.ok(fixes.every(([lat, lon, height]) => Math.hypot(111e3 * (lat - 36), 90e3 * (lon - 140), height - 100) < 40));
});

t.test("long names", async (t) => {
  t.strictSame(
    [stationId("Zürich 2"), stationId("ab", "nld"), stationId("roof12jpn")],
    ["ZURI00XXX", "AB0000NLD", "ROOF12JPN"],
  );
  const rates = [0.01, 0.05, 1, 30, 60, 300, 3600, 0.3, 0].map((stepS) => dailyNames("A", DAY, stepS)[0].slice(20, 23));
  t.strictSame(rates, ["01C", "20Z", "01S", "30S", "01M", "05M", "01H", "00U", "00U"]);
});

t.test("a loss of lock between two kept epochs is written at the second", async (t) => {
  const [thinning, epoch] = [new Thinning(2), new Epoch()];
  const flags = [0, 1, 2, 3, 4].flatMap((second) => {
    epoch.begin(DAY + second);
    const row = epoch.add(0, parseSignal("1C"), 2e7, 1e8);
    epoch.values[row + layout.MEAS_LOST_LOCK] = Number(second === 1);
    return thinning.takes(epoch) ? epoch.values[row + layout.MEAS_LOST_LOCK] : [];
  });
  t.strictSame(flags, [0, 1, 0]);
});

t.test("a signal that RINEX 3.04 lacks is counted, not written", async (t) => {
  const dropped = [];
  const records = new ObservationRecords({ write() {} }, (...drop) => dropped.push(drop));
  const epoch = new Epoch();
  epoch.begin(DAY);
  for (const name of ["1E", "2L"]) epoch.add(parseSatellite("J02"), parseSignal(name), 4e7, 2e8);
  records.write(epoch);
  t.strictSame([records.signals.flat(), dropped], [[parseSignal("2L")], [["not in version", "J 1E", 1]]]);
});

t.test(
  "under a limit on virtual memory the command says how to make it work",
  { skip: process.platform !== "linux" },
  async (t) => {
    const limited = (env) =>
      spawnSync(
        "sh",
        ["-c", 'ulimit -v 4000000; exec "$@"', "sh", process.execPath, BIN, "replay", join(folder, OBS2)],
        {
          encoding: "utf8",
          env: { ...process.env, ...env },
        },
      );
    const { status, stderr } = limited();
    if (status !== 0) t.match(stderr, /ulimit -v.*NODE_OPTIONS=--disable-wasm-trap-handler/);
    t.equal(limited({ NODE_OPTIONS: "--disable-wasm-trap-handler" }).status, 0);
  },
);
