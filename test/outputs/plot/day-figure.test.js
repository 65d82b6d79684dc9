import fc from "fast-check";
import t from "tap";
import { DayFigure } from "../../../dist/host/outputs/plot/day-figure.js";
import { numberAxis, timeAxis } from "../../../dist/host/outputs/plot/scale.js";
import { skyPoint } from "../../../dist/host/outputs/plot/sky-cells.js";
import { drawn, every, figureOf, labelsOf, readOff, runsOf, START, tec, zenith } from "../../support/figures.js";

t.test("the zenith and its band lie where the axis says, and everything is labelled", async (t) => {
  const svg = drawn(every(30, -18, 86382, (s) => [zenith(s, 10 + s / 3600, 2), tec(s, { vtec: 5, roti: 0.2 })]).flat());
  const [line] = runsOf(svg, "zenith");
  t.same(
    line.map(([, y]) => Math.round(readOff(svg, y, [10, 30]))),
    [10, 34],
  );
  t.same(
    runsOf(svg, "band")[0].map(([, y]) => Math.round(readOff(svg, y, [10, 30]))),
    [12, 36, 32, 8],
  );
  const wanted = [
    "Vertical TEC (TECU)",
    "ROTI (TECU/min)",
    "Time (UTC), 2025-03-20",
    "12:00",
    "Ionosphere above ROOF",
    "GPS",
    "N",
    "30°",
  ];
  t.same(
    wanted.filter((label) => !labelsOf(svg).includes(label)),
    [],
  );
  t.notMatch(svg, /href|url\(|<script|<style/, "self-contained");
});

t.test("gaps are not bridged, and nothing else is a gap", async (t) => {
  const pieces = (records) => runsOf(drawn(records), "zenith").length;
  const steady = (stepS, fromS, untilS) => every(stepS, fromS, untilS, (s) => zenith(s, 20));
  t.equal(pieces([...steady(1, 0, 3000), ...steady(1, 3060, 6000)]), 2);
  t.equal(pieces([...steady(30, 0, 30000), ...steady(30, 30600, 86400)]), 2);
  t.equal(pieces(steady(900, 0, 86400)), 1, "a long interval");
  t.equal(pieces([...steady(1, 0, 3600), ...steady(30, 3600, 10800)]), 1, "a change of interval");
  const passes = [
    ...every(30, 0, 9000, (s) => tec(s, { vtec: 9 })),
    ...every(30, 43200, 52200, (s) => tec(s, { vtec: 9 })),
  ];
  t.equal(runsOf(drawn(passes), "vtec").length, 2, "two passes of a satellite");
});

t.test("long input is thinned, but a burst of ROTI keeps its height", async (t) => {
  const records = every(5, 0, 7 * 86400, (s) =>
    tec(s, { vtec: 20 + Math.sin(s), roti: s >= 300000 && s < 300060 ? 8 : 0.1, az: s % 360, el: s % 89 }),
  );
  const svg = drawn(records);
  t.ok(svg.length < 200_000, `${svg.length} bytes`);
  const top = Math.min(
    ...runsOf(svg, "roti")
      .flat()
      .map(([, y]) => y),
  );
  t.ok(Math.abs(readOff(svg, top, [2, 8]) - 8) < 0.05);
});

t.test("chosen limits end the axes, and what lies beyond stays at the frame", async (t) => {
  const figure = new DayFigure({}, { maxTec: 30, maxRoti: 5 });
  for (const record of every(30, 0, 600, (s) => tec(s, { vtec: s / 6, roti: s }))) figure.add(record);
  const topOf = (name) => Math.min(...runsOf(figure.svg(), name)[0].map(([, y]) => y));
  t.equal(Math.round(readOff(figure.svg(), topOf("vtec"), [10, 20])), 30);
  t.equal(Math.round(readOff(figure.svg(), topOf("roti"), [1, 4])), 5);
});

t.test("the order of the records does not matter", async (t) => {
  const [morning, evening] = [
    every(30, 0, 21600, (s) => zenith(s, s / 512)),
    every(30, 21600, 43200, (s) => zenith(s, 3)),
  ];
  t.equal(drawn([...evening, ...morning]), drawn([...morning, ...evening]));
});

t.test("stations and times are chosen, and an empty choice says what there is", async (t) => {
  const records = [zenith(0, 5), { ...zenith(0, 500), station: "MAST" }, zenith(60, 50)];
  t.match(figureOf(records).warnings(), [/drew ROOF and left out MAST/]);
  t.ok(labelsOf(drawn(records, { station: "mast" })).includes("500"));
  t.notOk(labelsOf(drawn(records, { until: START + 60 })).includes("50"));
  t.throws(() => drawn(records, { station: "SHED" }), /no records of SHED, only of ROOF, MAST/);
  t.throws(() => drawn(records, { from: START + 99 }), /they run from 2025-03-20T00:00:00.000Z to 2025-03-20T00:01/);
  t.throws(() => drawn([{ type: "dd" }]), /only records of type dd/);
  t.throws(() => drawn([{ ...zenith(0, 5), time: "2025-02-30T00:00:00Z" }]), /valid time/);
});

t.test("records without orbits are drawn as what they are", async (t) => {
  const figure = figureOf(every(1, 0, 60, (s) => tec(s, { levelledTec: -30 + s, el: undefined, az: undefined })));
  t.match(figure.warnings(), [/no vertical TEC/]);
  t.match(figure.svg(), /−30<.*Uncalibrated slant TEC.*no ROTI.*no directions/s);
});

t.test("a station's name stays text", async (t) => {
  const svg = drawn([{ ...zenith(0, 5), station: '</text><a b="c">&\u0000\uFFFF\uD800Tromsø' }]);
  t.match(svg, "&#60;/text&#62;&#60;a b=&#34;c&#34;&#62;&#38;\uFFFD\uFFFD\uFFFDTromsø");
});

t.test("no field, however absurd, spoils the figure", async (t) => {
  const field = fc.oneof(fc.double(), fc.double({ min: -200, max: 400 }), fc.jsonValue({ maxDepth: 1 }));
  const fields = Object.fromEntries(
    ["vtec", "sigma", "roti", "el", "az", "klobucharVtec"].map((name) => [name, field]),
  );
  const record = fc.record({
    ...fields,
    type: fc.constantFrom("tec", "zenith"),
    sat: fc.oneof(fc.constantFrom("G01", "S20", "I64"), field),
    time: fc.oneof(
      fc.date({ min: new Date(0), max: new Date(4e13), noInvalidDate: true }).map((date) => date.toISOString()),
      field,
    ),
  });
  const property = fc.property(fc.array(record), (records) => {
    const svg = drawn([zenith(0, 5), ...records.map((each) => ({ ...each, station: "ROOF" }))]);
    return !/NaN|Infinity|undefined/.test(svg) && svg.length < 50_000;
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 300 }));
});

t.test("axes cover their range with a few distinct ticks", async (t) => {
  const sound = ({ ticks }) => ticks.length >= 1 && ticks.length <= 10;
  const value = fc.double({ min: -1e6, max: 1e6, noNaN: true });
  const numbers = fc.property(value, fc.oneof(fc.double({ min: 0, max: 1e-9, noNaN: true }), value), (least, span) => {
    const axis = numberAxis(least, least + Math.abs(span), "");
    const labels = new Set(axis.ticks.map(({ label }) => label));
    return (
      sound(axis) &&
      labels.size === axis.ticks.length &&
      axis.low <= least + 1e-6 &&
      axis.high >= least + Math.abs(span) - 1e-6
    );
  });
  const times = fc.property(fc.nat(1e8), fc.double({ min: -3, max: 9, noNaN: true }), (afterS, digits) =>
    sound(timeAxis(START + afterS, START + afterS + 10 ** digits)),
  );
  t.doesNotThrow(() => fc.assert(numbers, { seed: 1, numRuns: 500 }));
  t.doesNotThrow(() => fc.assert(times, { seed: 1, numRuns: 500 }));
  t.same(
    skyPoint(90, 45).map((part) => Math.round(part * 10) + 0),
    [5, 0],
    "east is to the right",
  );
  t.same(skyPoint(0, 0), [0, -1], "north is up");
});
