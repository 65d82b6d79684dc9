import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { replay } from "../../dist/host/index.js";
import { parseLines, scratch, tecsonde } from "../support/environment.js";
import { byKey, keyOf, rms, share } from "../support/pipeline.js";
import { simulated } from "../support/simulation.js";

const folder = scratch(t);
const capture = join(folder, "roof.ubx");
const biasFile = join(folder, "roof.bia");
const { bytes, truth } = simulated({
  durationS: 14 * 3600,
  intervalMs: 30_000,
  systems: ["G", "E"],
  truthIntervalS: 120,
});
writeFileSync(capture, bytes);
const trueTec = byKey(truth.filter(({ type }) => type === "tec"));
const run = (...args) => parseLines(tecsonde(["replay", capture, ...args]).stdout);
const ofType = (records, wanted) => records.filter(({ type }) => type === wanted);
const final = run("--final", "--records", "tec,zenith,arc", "--write-bias", biasFile);
const tec = ofType(final, "tec");
const live = run("--records", "tec,zenith,arc", "--interval", 120);
const errorOf = (record) => record.stec - trueTec.get(keyOf(record)).stec;
const judged = (records) => records.filter((record) => record.stec && trueTec.has(keyOf(record)));
const early = (records) => judged(records).filter(({ time }) => time < "2025-03-20T04");

t.test("the first hour is as good as the last, and sigma says how good", async (t) => {
  const [ours, lives] = [final, live].map((records) => rms(early(records).map(errorOf)));
  t.ok(ours < 2 && ours < lives / 2, `${ours} TECU against ${lives} live`);
  t.ok(share(judged(tec), (record) => Math.abs(errorOf(record)) <= 2 * record.sigma) > 0.9);
  const [ourSigma, liveSigma] = [final, live].map((records) => rms(early(records).map(({ sigma }) => sigma)));
  t.ok(ourSigma < liveSigma / 2, `sigma ${ourSigma} against ${liveSigma} live`);
});

t.test("within an arc, stec and levelledTec are phaseTec plus a constant", async (t) => {
  const firsts = new Map(tec.toReversed().map((record) => [`${record.sat} ${record.arc}`, record]));
  for (const name of ["stec", "levelledTec"]) {
    const moved = (record, first = firsts.get(`${record.sat} ${record.arc}`)) =>
      record[name] - record.phaseTec - (first[name] - first.phaseTec);
    t.equal(
      tec.find((record) => !(Math.abs(moved(record)) < 0.0021)),
      undefined,
      name,
    );
  }
});

t.test("the zenith and vtec follow the final levels", async (t) => {
  const trueZenith = new Map(ofType(truth, "zenith").map(({ time, vtec }) => [time, vtec]));
  const zeniths = ofType(final, "zenith").filter(({ time }) => trueZenith.has(time));
  t.ok(rms(zeniths.slice(0, 30).map(({ time, vtec }) => vtec - trueZenith.get(time))) < 2);
  const [ours, lives] = [final, live].map((records) =>
    ofType(records, "zenith").findLast(({ time }) => trueZenith.has(time)),
  );
  for (const name of ["gradientNorth", "gradientEast"]) t.ok(Math.abs(ours[name] - lives[name]) < 0.03, name);
  const obliquity = (el) => 1 / Math.sqrt(1 - ((6371 / 6821) * Math.cos((el * Math.PI) / 180)) ** 2);
  t.ok(tec.every(({ stec, vtec, el }) => el === undefined || Math.abs(stec / obliquity(el) - vtec) < 0.03));
});

t.test("the mask and the interval only choose, and standard input and the library give the same", async (t) => {
  const times = new Set(ofType(truth, "zenith").map(({ time }) => time));
  const chosen = (records) => records.filter(({ el = 90, time }) => el >= 40.01 && times.has(time));
  const options = ["--final", "--mask", 40, "--interval", 120, "--station", "roof"];
  const piped = parseLines(tecsonde(["replay", "-", ...options], { input: bytes }).stdout);
  t.ok(JSON.stringify(chosen(piped)) === JSON.stringify(chosen(final.filter(({ type }) => type !== "arc"))));
  t.ok(chosen(piped).length > 100 && piped.every(({ el = 90 }) => el >= 40));
  const fromLibrary = [];
  for await (const record of replay([capture], { final: true, maskDeg: 40, intervalS: 120 })) fromLibrary.push(record);
  t.ok(JSON.stringify(fromLibrary) === JSON.stringify(piped));
});

t.test("the written biases are the true ones, and calibrate a replay from its start", async (t) => {
  const rows = readFileSync(biasFile, "utf8")
    .split("\n")
    .filter((line) => line.startsWith(" DSB "));
  const receiverNs = (line) =>
    Number(
      rows
        .find((row) => row.startsWith(` DSB  ${line[6]}    ${line[6]}   ROOF      ${line.slice(25, 34)}`))
        .slice(70, 91),
    );
  const errorsNs = rows
    .filter((line) => line[12] !== " ")
    .map((line) => {
      const { code } = truth.find(({ type, sat }) => type === "bias" && sat === line.slice(11, 14));
      return (
        Number(line.slice(70, 91)) +
        receiverNs(line) -
        (code[line.slice(26, 28)] - code[line.slice(31, 33)]) / 0.299792458
      );
    });
  t.ok(errorsNs.length > 35 && rms(errorsNs) < 0.4, `${errorsNs.length} satellites, ${rms(errorsNs)} ns`);
  const finals = byKey(tec);
  const again = early(run("--bias", biasFile, "--interval", 120)).filter(
    ({ el, time }) => el > 30 && time > "2025-03-20T03:30",
  );
  // What is left is the error of levelling a young arc to its codes.
  const differenceTec = rms(again.map((record) => record.stec - finals.get(keyOf(record)).stec));
  t.ok(differenceTec < 1.6, `${differenceTec} TECU`);
  t.ok(share(again, ({ cal }) => cal === "published") > 0.9);
});

t.test("hindsight takes out slips that pass live, and makes none", async (t) => {
  const settings = {
    durationS: 4 * 3600,
    intervalMs: 30_000,
    systems: ["G", "E"],
    slipsPerHour: 4,
    navigation: "none",
  };
  const slipping = simulated(settings);
  const truths = byKey(ofType(slipping.truth, "tec"));
  const stepsLeft = (...args) => {
    const records = parseLines(
      tecsonde(["replay", "-", "--records", "tec", ...args], { input: slipping.bytes }).stdout,
    );
    const lastErrors = new Map();
    return records
      .filter((record) => {
        const [arc, error] = [`${record.sat} ${record.arc}`, record.phaseTec - truths.get(keyOf(record)).stec];
        const step = error - lastErrors.get(arc);
        lastErrors.set(arc, error);
        return Math.abs(step) > 0.2;
      })
      .map(keyOf);
  };
  const [ours, lives] = [stepsLeft("--final"), stepsLeft()];
  t.ok(ours.length < 0.7 * lives.length, `${ours.length} against ${lives.length} live`);
  t.ok(ours.every((key) => lives.includes(key)));
});

t.test("a receiver that is swapped in mid-day gets biases of its own", async (t) => {
  const halves = ["03", "09"].map((hour, index) => {
    const settings = {
      start: new Date(`2025-03-20T${hour}:00:12Z`),
      durationS: 6 * 3600,
      intervalMs: 30_000,
      systems: ["G"],
    };
    const path = join(folder, `half${index}.obs`);
    tecsonde(["convert", "-", "--station", "ROOF", "-o", path], {
      input: simulated({ ...settings, station: hour, truthIntervalS: undefined }).bytes,
    });
    writeFileSync(path, readFileSync(path, "latin1").replace(/^.{20}(.{40}REC #)/m, `${hour.padEnd(20)}$1`));
    return [path, path.replace(/obs$/, "nav")];
  });
  const rowsOf = (...paths) => {
    tecsonde(["replay", ...paths, "--write-bias", biasFile, "--interval", 3600]);
    return readFileSync(biasFile, "utf8")
      .split("\n")
      .filter((line) => line.includes(" G   ROOF "));
  };
  const both = rowsOf(...halves.flat());
  t.same(
    both.map((row) => row.slice(35, 64)),
    ["2025:079:00000 2025:079:32400", "2025:079:32400 2025:080:00000"],
  );
  for (const [index, row] of both.entries())
    t.ok(Math.abs(row.slice(70, 91) - rowsOf(...halves[index])[0].slice(70, 91)) < 0.3);
});

t.test("what cannot be done is refused by its cause", async (t) => {
  const short = simulated({ durationS: 120, systems: ["G"] }).bytes;
  const said = (args, options) => tecsonde(["replay", "-", ...args], { input: short, ...options }).stderr;
  t.match(tecsonde(["replay", capture, "--write-bias", capture]).stderr, /would overwrite the input/);
  t.match(said(["--write-bias", join(folder, "none", "a.bia")]), /cannot write .* no such file/);
  t.match(said(["--write-bias", join(folder, "short.bia")]), /known to only \d+ TECU/);
  t.match(said(["--final", "--interval", 86400]), /shorten --interval/i);
  t.match(said(["--final"], { env: { ...process.env, TMPDIR: join(folder, "none") } }), /temporary file.*Set TMPDIR/);
});
