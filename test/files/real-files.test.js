import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import t from "tap";
import { TEC_SATELLITES } from "../../dist/assembly/contract/constellations.js";
import { MEAS_CODE_M, MEAS_SATELLITE } from "../../dist/assembly/contract/layout.js";
import { readBiases } from "../../dist/host/files/biases/read.js";
import { openInput } from "../../dist/host/files/input.js";
import { isBiasKind } from "../../dist/host/files/kind.js";
import { dataPath, needsData, needsPrograms } from "../support/environment.js";
import { decodeFile, saved } from "./support.js";

function filesIn(folder) {
  const paths = readdirSync(dataPath(folder), { recursive: true }).map((name) => dataPath(folder, name));
  return paths.filter((path) => statSync(path).isFile() && !/\.csv/.test(path));
}

/** A wrong difference in a Hatanaka series grows without bound, so the day's last ranges would show it. */
function hasPlausibleRanges(epoch) {
  for (let index = 0; index < epoch.count; index++) {
    const codeM = epoch.values[epoch.offset(index) + MEAS_CODE_M];
    const givesTec = epoch.values[epoch.offset(index) + MEAS_SATELLITE] < TEC_SATELLITES;
    if (givesTec && (codeM < 1.5e7 || codeM > 5e7)) return false;
  }
  return true;
}

t.test("every real file is read without damage", needsData, async (t) => {
  for (const path of ["formats", "days", "networks"].flatMap(filesIn)) {
    const input = await openInput(path);
    if (isBiasKind(input.kind)) t.ok((await readBiases(input, (notice) => t.fail(notice.message))).length > 30, path);
    else {
      const { epochs, ephemerides, samples, notices } = await decodeFile(path, hasPlausibleRanges);
      const damage = notices.filter((notice) => notice.startsWith("damage"));
      t.strictSame(
        [epochs.length + ephemerides.length + samples.length > 0, epochs.includes(false), damage],
        [true, false, []],
        path,
      );
    }
  }
});

t.test("RTKLIB reads a RINEX 2 file as we do", { skip: needsData.skip || needsPrograms("convbin").skip }, async (t) => {
  const lines = String(gunzipSync(readFileSync(dataPath("days/2024-010/dgar0100.24o.gz")))).split("\n");
  const path = saved(
    t,
    lines
      .slice(
        0,
        lines.findIndex((line) => line.startsWith(" 24  1 10  0 20")),
      )
      .concat("")
      .join("\n"),
  );
  execFileSync("convbin", ["-r", "rinex", "-v", "3.04", "-o", `${path}.3`, path], { stdio: "ignore" });
  const pairs = async (file) =>
    (await decodeFile(file)).epochs.map(({ time, signals }) => [
      time,
      Object.entries(signals)
        .filter(([name]) => /^G.. (1C|2W)|^R.. (1C|2P)/.test(name))
        .map(([name, { code, phase }]) => `${name} ${code} ${phase}`)
        .sort(),
    ]);
  const ours = await pairs(path);
  t.equal(ours.length, 40);
  t.strictSame(ours, await pairs(`${path}.3`));
});
