import t from "tap";
import { parseSatellite } from "../../dist/host/model/names.js";
import {
  GLONASS_NUMBERS,
  headerLine,
  KEPLER_NUMBERS,
  navigationFile,
  navigationRecord,
  sp3File,
} from "../support/text-files.js";
import { DAY, decode, withLine } from "./support.js";

const TOC = DAY + 7200;
const read = (records, options) => decode("navigation", navigationFile(records, options), 50);
const only = (name, numbers, options) => read([navigationRecord(name, numbers, options)]).ephemerides[0];
const GPS_RECORD = navigationRecord("G01", KEPLER_NUMBERS);

t.test("each number of a GPS record goes to its place", async (t) => {
  // biome-ignore format: a row is a line of the record
  t.strictSame(only("G01", KEPLER_NUMBERS), {
    kind: "kepler", satellite: 0, message: "LNAV", toc: TOC, af0: 7.8e-4, af1: -5.9e-12, af2: 0,
    iode: 52, crs: -73.6, deltaN: 4.3e-9, m0: 2.89e-2,
    cuc: -3.8e-6, eccentricity: 1.02e-2, cus: 1.1e-6, sqrtA: 5153.69,
    toe: TOC, cic: -2e-8, omega0: -0.81, cis: 1.6e-7,
    i0: 0.983, crc: 367.4, omega: 0.822, omegaDot: -8.4e-9,
    iDot: -3e-10,
    accuracyM: 2, health: 0, groupDelay1S: 5.1e-9, groupDelay2S: undefined, iodc: 52,
    sentAt: DAY + 18, fitHours: 4,
  });
});

t.test("GLONASS is in UTC and kilometres", async (t) => {
  t.has(only("R27", GLONASS_NUMBERS), {
    satellite: parseSatellite("R27"),
    channel: -4,
    toe: TOC + 18,
    sentAt: TOC - 900 + 18,
    positionM: [-1488800, 12928800, 21931700],
    velocityMps: [-2196, -2049, 1060],
    clockBiasS: 7.3e-5,
    ageDays: 3,
    groupDelay1S: undefined,
  });
  t.equal(only("R01", [...GLONASS_NUMBERS, 183, -2.8e-9, 3, 0]).groupDelay1S, -2.8e-9);
  t.equal(only("R01", [...GLONASS_NUMBERS, 0, 0.999999999999e9, 15, 0]).groupDelay1S, undefined);
  t.equal(only("R01", GLONASS_NUMBERS.with(10, 252)).channel, -4);
});

t.test("Galileo's and BeiDou's messages, delays and time scales", async (t) => {
  const numbers = KEPLER_NUMBERS.with(26, 6e-9);
  t.has(only("E11", numbers.with(20, 517)), { message: "INAV", groupDelay1S: 5.1e-9, groupDelay2S: 6e-9, iodc: 52 });
  t.has(only("E11", numbers.with(20, 258)), { message: "FNAV", groupDelay2S: undefined });
  t.has(only("C06", numbers), { message: "D1", toe: TOC + 14, toc: TOC + 14, groupDelay2S: 6e-9, iodc: 4 });
  t.strictSame([only("C05", numbers).message, only("C59", numbers).message], ["D2", "D2"]);
});

t.test("a record that repeats the one before is given once", async (t) => {
  const records = [258, 513, 516, 517].map((sources) => navigationRecord("E11", KEPLER_NUMBERS.with(20, sources)));
  t.strictSame(
    read(records).ephemerides.map(({ message }) => message),
    ["FNAV", "INAV"],
  );
});

t.test("a reference time in the next week, whatever the week number says", async (t) => {
  const ephemeris = only("G01", KEPLER_NUMBERS.with(11, 0).with(27, 597600), { time: "2021 01 02 23 59 44" });
  t.has(ephemeris, { toe: DAY + 2 * 86400, toc: DAY + 2 * 86400 - 16, sentAt: DAY + 2 * 86400 - 7200 });
});

t.test("RINEX 2, with D exponents, gives the same", async (t) => {
  const cases = [
    ["G01", KEPLER_NUMBERS, "N: GPS NAV DATA"],
    ["R01", GLONASS_NUMBERS, "G: GLONASS NAV DATA"],
  ];
  for (const [name, numbers, type] of cases) {
    const record = navigationRecord(name, numbers, { version: 2 }).map((line) => line.replaceAll("E", "D"));
    t.strictSame(read([record], { version: 2.11, type }).ephemerides, [only(name, numbers)]);
  }
});

t.test("RINEX 4: other messages are skipped quietly, and ION records are dated", async (t) => {
  const ionosphere = navigationRecord("   ", [1e-8, 2e-8, -6e-8, -1e-7, 96256, 131072, -65536, -589824, 0]);
  const records = [
    ["> EPH G01 CNAV", ...navigationRecord("G01", [...KEPLER_NUMBERS, 1, 2, 3, 4, 5])],
    ["> STO G01 LNAV", "    2021 01 01 00 00 00 GPUT", "     2.952840000000E+05"],
    ["> ION C08 D1D2", ...ionosphere],
    ["> ION G29 LNAV", ...ionosphere],
    ["> EPH S23 SBAS", ...navigationRecord("S23", GLONASS_NUMBERS)],
    ["> EPH G01 LNAV", ...GPS_RECORD],
  ];
  const said = read(records, { version: 4.01 });
  t.strictSame([said.ephemerides, said.notices], [[only("G01", KEPLER_NUMBERS)], []]);
  t.strictSame(said.klobuchar, [
    { alpha: [1e-8, 2e-8, -6e-8, -1e-7], beta: [96256, 131072, -65536, -589824], time: TOC },
  ]);
});

t.test("a header's coefficients and leap seconds", async (t) => {
  const [alpha, beta] = [
    "  0.7451D-08 -0.1490D-07 -0.5960D-07  0.1192D-06",
    "  0.9216D+05-.114700D+06 -0.1311D+06  0.7209D+06",
  ];
  const headers = [
    [headerLine(`  ${alpha}`, "ION ALPHA"), headerLine(`  ${beta}`, "ION BETA")],
    [`GPSA ${alpha}`, `GPSB ${beta}`, `BDSA ${beta}`].map((content) => headerLine(content, "IONOSPHERIC CORR")),
  ];
  for (const header of headers) {
    const said = read([GPS_RECORD, GPS_RECORD], { header: [...header, headerLine("    18", "LEAP SECONDS")] });
    t.strictSame(said.klobuchar, [
      { alpha: [7.451e-9, -1.49e-8, -5.96e-8, 1.192e-7], beta: [92160, -114700, -131100, 720900], time: TOC },
    ]);
    t.strictSame(said.leapSeconds, [18]);
  }
});

t.test("a damaged navigation record costs only itself", async (t) => {
  const text = navigationFile([
    GPS_RECORD,
    navigationRecord("G02", KEPLER_NUMBERS),
    navigationRecord("G03", KEPLER_NUMBERS),
  ]);
  const changes = [
    () => [],
    (line) => line.slice(0, -3),
    (line) => line.replace("5.15", "x.15"),
    (line) => line.replace("E+03", "E+33"),
  ];
  for (const change of changes) {
    const said = decode("navigation", withLine(text, 13, change));
    t.strictSame(
      said.ephemerides.map((ephemeris) => ephemeris.satellite),
      [0, 2],
    );
    t.match(said.notices, [/^damage: line 11: .* orbit of G02 was skipped/]);
  }
  t.has(decode("navigation", text + text), { ephemerides: { length: 6 }, notices: { length: 0 } }, "joined with cat");
});

const POSITION = [15000.123456, -20000.5, 9000.25];

t.test("SP3 positions, clocks and time systems", async (t) => {
  const epoch = {
    G01: [...POSITION, -250],
    "  2": [...POSITION, 999999.999999],
    G03: [0, 0, 0, 1],
    L47: [7000, 0, 0, 1],
  };
  const said = decode("sp3", sp3File([epoch]), 7);
  const positionM = POSITION.map((km) => km * 1e3);
  t.strictSame(said.samples, [
    { satellite: 0, time: DAY, positionM, clockS: -250e-6 },
    { satellite: 1, time: DAY, positionM, clockS: undefined },
  ]);
  t.strictSame(said.notices, []);
  t.strictSame(
    ["UTC", "TAI", "BDT"].map((name) => decode("sp3", sp3File([epoch], name)).samples[0].time - DAY),
    [18, -19, 14],
  );
});

t.test("damage to SP3 never gives a position another time", async (t) => {
  const text = sp3File(Array(3).fill({ G01: [...POSITION, 1], G02: [...POSITION, 1] }));
  const times = (said) => said.samples.map((sample) => sample.time - DAY);
  for (const change of [() => [], () => "*  2021 13  1  0 15  0.00000000", () => "garbage"]) {
    const said = decode("sp3", withLine(text, 9, change));
    t.strictSame([times(said), said.notices.length], [[0, 0, 1800, 1800], 1]);
  }
  const cut = decode("sp3", text.slice(0, -25));
  t.strictSame(times(cut), [0, 0, 900, 900, 1800]);
  t.match(cut.notices.at(-1), /cut short/);
});
