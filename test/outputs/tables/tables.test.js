import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import t from "tap";
import { parseLines, scratch, tecsonde } from "../../support/environment.js";
import { simulatedBytes } from "../../support/simulation.js";

const input = simulatedBytes({
  durationS: 900,
  tagOffsetMs: -4,
  position: { latitudeDeg: 36, longitudeDeg: -10, heightM: 100 },
});
const replay = (...args) =>
  tecsonde(["replay", "-", "--station", "tōkyō, 1", ...args], { input, encoding: "buffer" }).stdout;
const records = parseLines(replay("--records", "tec,arc").toString());

t.test("DuckDB reads Parquet as the very records, with their origin", async (t) => {
  const database = await (await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" })).connect();
  const select = async (query) => (await database.runAndReadAll(query)).getRowObjectsJS();
  const plain = (value) =>
    value instanceof Date ? value.toISOString() : typeof value === "bigint" ? Number(value) : value;
  const text = (record) =>
    JSON.stringify(
      Object.entries(record)
        .filter(([, value]) => value !== null)
        .map(([name, value]) => [name, plain(value)])
        .sort(),
    );
  const path = join(scratch(t), "records.parquet");
  for (const wanted of ["arc", "tec"]) {
    writeFileSync(path, replay("--format", "parquet", "--records", wanted));
    const expected = records.filter(({ type }) => type === wanted).map(text);
    const read = (await select(`from '${path}'`)).map(text);
    t.equal(read.length, expected.length);
    t.equal(
      read.find((row, index) => row !== expected[index]),
      undefined,
    );
  }
  t.match(await select(`select num_row_groups::int as groups from parquet_file_metadata('${path}')`), [{ groups: 2 }]);
  const about = await select(`select decode(key) as key, decode(value) as value from parquet_kv_metadata('${path}')`);
  t.match(Object.fromEntries(about.map(({ key, value }) => [key, value])), {
    station: "tōkyō, 1",
    latitude: /^3(6\.0000|5\.9999)/,
    longitude: /^-(10\.0000|9\.9999)/,
    software: /^tecsonde \d/,
    options: "replay --mask 10 --interval 0 --records tec",
  });
});

t.test(".Cmn has GPS-TEC's heading, order and shell", async (t) => {
  const text = replay("--format", "cmn").toString();
  t.match(
    text,
    /^tōkyō, 1,\t"[^"]*"\r\r\n3[56]\.\d{5}\t3(50|49)\.\d{5}\t\d+\.\d{5}\r\r\nMJdatet\t\t Time\t\t PRN\t Az\t Ele\t Lat\t Lon\t Stec\t Vtec\t S4\r\n6/,
  );
  const rows = text
    .split(/\r\n|\r/)
    .slice(5, -1)
    .map((line) => line.split("\t").map(Number));
  const expected = records
    .filter(({ type, sat, stec }) => type === "tec" && sat[0] === "G" && stec)
    .sort((a, b) => a.sat.localeCompare(b.sat));
  t.equal(rows.length, expected.length);
  const radians = (degrees) => (degrees * Math.PI) / 180;
  const wrong = rows.filter(([mjd, hours, prn, az, el, lat, lon, stec, vtec, s4], index) => {
    const record = expected[index];
    const sinceMidnightS = (Date.parse(record.time) - Date.UTC(2025, 2, 20)) / 1000;
    const atShell = Math.asin((6371 / 6721) * Math.cos(radians(el)));
    const central = Math.acos(
      Math.sin(radians(36)) * Math.sin(radians(lat)) +
        Math.cos(radians(36)) * Math.cos(radians(lat)) * Math.cos(radians(lon - 350)),
    );
    const misses = [mjd - 60754 - sinceMidnightS / 86400, hours - sinceMidnightS / 3600].map((miss) => miss * 1e4);
    misses.push(
      prn - record.sat.slice(1),
      az - record.az,
      stec - record.stec,
      vtec - stec * Math.cos(atShell),
      s4 + 99,
    );
    misses.push(100 * (central - (Math.PI / 2 - radians(el) - atShell)));
    return (
      misses.some((miss) => !(Math.abs(miss) < 0.012)) ||
      (el < 80 && Math.abs(az - 180) > 5 && Math.abs(az - 180) < 175 && lon > 350 !== az < 180)
    );
  });
  t.same(wrong.slice(0, 3), []);
});

t.test(".Cmn refuses a second site, whose rays it would misplace", async (t) => {
  const paths = [36, 50].map((latitudeDeg, hour) => {
    const path = join(scratch(t), "roof.ubx");
    const start = new Date(Date.UTC(2025, 2, 20, hour));
    writeFileSync(
      path,
      simulatedBytes({ start, durationS: 90, systems: ["G"], position: { latitudeDeg, longitudeDeg: 0, heightM: 0 } }),
    );
    return path;
  });
  t.match(tecsonde(["replay", ...paths, "--final", "--format", "cmn"]), {
    status: 1,
    stdout: /^$/,
    stderr: /one station at one site/,
  });
});

t.test("--nominal-time puts records on the second, and changes nothing else", async (t) => {
  const rounded = (time) => time && new Date(Math.round(Date.parse(time) / 1000) * 1000).toISOString();
  const expected = records.map((record) => ({
    ...record,
    time: rounded(record.time),
    start: rounded(record.start),
    end: rounded(record.end),
  }));
  t.match(records[0].time, /996Z$/);
  t.ok(
    JSON.stringify(parseLines(replay("--records", "tec,arc", "--nominal-time").toString())) ===
      JSON.stringify(expected),
  );
});
