import t from "tap";
import { AlertLog } from "../../../dist/host/outputs/plot/alerts.js";
import { Extremes } from "../../../dist/host/outputs/plot/extremes.js";
import { MapFigure } from "../../../dist/host/outputs/plot/map-figure.js";
import {
  alert,
  drawn,
  every,
  figureOf,
  labelsOf,
  readOff,
  runsOf,
  START,
  scint,
  stamp,
  tec,
  zenith,
} from "../../support/figures.js";

const hour = (make) => every(30, 0, 3600, make).flat();
const coloursOf = (svg, name) => new RegExp(`<g class="${name}".*?</g>`, "s").exec(svg)[0].match(/#\w{6}/g);

t.test("up to three far values are strays, and four are real", async (t) => {
  const usual = every(1, 0, 30, (value) => value);
  t.same(new Extremes([...usual, 900, -70]).range(), { low: 0, high: 29, strays: [900, -70] });
  t.same(new Extremes([...usual, 900, 900, 900, 900]).range(), { low: 0, high: 900, strays: [] });
  t.equal(new Extremes([...usual, 39]).range().high, 39, "within half the span of the others");
  t.equal(new Extremes([1, 2, 900]).range().high, 900, "too few to tell");
});

t.test("a stray value or time sets no axis, and is named", async (t) => {
  const quiet = hour((s) => [zenith(s, 20), tec(s, { vtec: 20 + s / 360, roti: 0.2, dtec: 0.1, az: s / 10 })]);
  const strays = [tec(600, { sat: "G02", vtec: 5000, roti: 80, dtec: -40 }), zenith(901, -300), zenith(-1e9, 20)];
  const figure = figureOf([...strays, ...quiet]);
  const labels = labelsOf(figure.svg());
  const isNote = (label) => /beyond|Mean/.test(label);
  t.same(
    labels.filter((label) => !isNote(label) && label !== "G02"),
    labelsOf(drawn(quiet)).filter((label) => !isNote(label)),
  );
  t.match([...new Set(labels.filter(isNote))], [/axis: 5000, -300$/, /axis: -40$/, /axis: 80$/, /up to 2510$/]);
  t.match(figure.warnings(), [/far in time from all others, at 1993-/]);
});

t.test("picked satellites each have a colour and a name", async (t) => {
  const records = hour((s) => ["G01", "G02", "G03", "E01", "R01"].map((sat) => tec(s, { sat, vtec: 9 })));
  const figure = figureOf(records, { satellites: ["G01", "G03", "E", "C05"] }, { sky: "none" });
  t.equal(new Set(coloursOf(figure.svg(), "vtec")).size, 3);
  t.same(
    labelsOf(figure.svg()).filter((label) => /^\w\d\d$/.test(label) && !Number(label)),
    ["E01", "G01", "G03"],
  );
  t.match(figure.warnings(), [/no records of C05; there are G02, R01/]);
  t.throws(() => drawn(records, { satellites: ["J"] }), /no records of J, only of G01, G02/);
});

t.test("stations are overlaid, each in its colour", async (t) => {
  const levels = { ROOF: 10, MAST: 30, "A, B": 50 };
  const records = hour((s) => Object.entries(levels).map(([station, vtec]) => ({ ...tec(s, { vtec }), station })));
  const figure = figureOf(records, { station: "roof, MAST,shed" });
  t.equal(new Set(coloursOf(figure.svg(), "vtec")).size, 2);
  t.equal(Math.round(readOff(figure.svg(), runsOf(figure.svg(), "vtec")[0][0][1], [10, 20])), 30, "MAST is first");
  t.match(figure.warnings(), [/no records of shed/]);
  t.equal(coloursOf(drawn(records, { station: "all" }), "vtec").length, 3);
  t.same(figureOf(records, { station: "A, B" }).warnings(), [], "a comma in a name");
  const many = every(1, 0, 8, (station) => ({ ...zenith(0, 5), station }));
  t.match(figureOf(many, { station: "all" }).warnings(), [/left out 6, 7; a figure holds 6/]);
});

t.test("waves and scintillation get panels, in which their peaks stay", async (t) => {
  const waves = every(10, 0, 86400, (s) => tec(s, { vtec: 90, dtec: s % 100 === 0 ? -6 : 1 }));
  const svg = drawn([...waves, ...every(60, 0, 86400, (s) => scint(s, { s4: 0.8, sigmaPhi: 0.3 }))]);
  t.match(svg, /class="dtec".*class="s4".*>S4<.*class="sigmaPhi".*>σφ \(rad\)</s);
  t.equal(Math.round(readOff(svg, runsOf(svg, "dtec")[0][0][1], [-4, -2])), -6);
  t.notMatch(drawn(hour((s) => tec(s, { vtec: 9 }))), /dTEC|S4/);
  t.match(drawn(hour((s) => scint(s, { s4: 0.4 }))), /class="s4".*Peak S4/s, "scintillation alone");
});

t.test("the sky shows the highest ROTI in each direction", async (t) => {
  const svg = drawn(
    hour((s) => tec(s, { vtec: 9, roti: s < 600 ? 4 : 0 })),
    {},
    { sky: "roti" },
  );
  t.match(svg, /stroke="rgb\(2[45]\d, 2[23]\d, \d\d\)".*Peak ROTI \(TECU\/min\)</s, "the colour of the bar's high end");
});

t.test("starts and ends join into spans", async (t) => {
  const log = new AlertLog(10);
  const changes = [
    [50, "end", { kind: "scintillation" }],
    [300, "end", { level: "severe" }],
    [100, "start"],
    [100, "start"],
    [200, "start"],
    [900, "start"],
  ];
  for (const change of changes) log.add(change[0], alert(...change));
  const spans = (...within) => log.spans(...within).map(({ level, start, end }) => [level, start, end]);
  t.same(spans(0, 1000), [
    ["moderate", undefined, 50],
    ["moderate", 100, 200],
    ["severe", 200, 300],
    ["moderate", 900, undefined],
  ]);
  t.same(spans(250, 800), [["severe", 200, 300]]);
  t.notOk(log.add(0, alert(0, "start", { kind: "<b>" })));
});

t.test("an alert's bar lies over its time, also if it began before --from", async (t) => {
  const records = [...every(30, 0, 3630, (s) => zenith(s, 20)), alert(900, "start"), alert(2700, "end")];
  const shares = (svg) => {
    const [x, width] = /<rect x="([\d.]+)" y="[\d.]+" width="([\d.]+)"[^>]*"flare moderate"/
      .exec(svg)
      .slice(1)
      .map(Number);
    const [[left], [right]] = runsOf(svg, "zenith")[0];
    return [x, x + width].map((at) => Math.round((100 * (at - left)) / (right - left)));
  };
  t.same(shares(drawn(records)), [25, 75]);
  t.same(shares(drawn(records, { from: START + 1800 })), [0, 50]);
});

t.test("a map's coast passes the towns that lie on it, and a stray cell sets no colour", async (t) => {
  const figure = new MapFigure();
  const add = (fields) => figure.add({ type: "map", ...stamp(0), ...fields });
  add({ kind: "station", station: "Lisbon", lat: 38.7, lon: -9.4 });
  add({ kind: "station", station: "Madrid", lat: 40.4, lon: -3.7 });
  for (let lon = -30; lon <= 20; lon += 2) add({ kind: "cell", lat: 40, lon, vtec: lon === 0 ? 4000 : 40 + lon });
  const svg = figure.svg();
  const coast = runsOf(svg, "coast").flat();
  const marks = /d="M([\d.]+) ([\d.]+)l[^M]*M([\d.]+) ([\d.]+)l[^"]*" fill="#e8301c"/.exec(svg).slice(1).map(Number);
  const offCoast = (x, y) => Math.min(...coast.map((point) => Math.hypot(point[0] - x, point[1] - y - 5.5)));
  t.ok(offCoast(marks[0], marks[1]) < 4 && offCoast(marks[2], marks[3]) > 30);
  t.equal(Math.max(...labelsOf(svg).map(Number).filter(Boolean)), 60);
});
