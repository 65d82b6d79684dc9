import { Writable } from "node:stream";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import t from "tap";
import * as layout from "../../../dist/assembly/contract/layout.js";
import { LineEncoder } from "../../../dist/host/outputs/lines/encoder.js";
import { LineWriter } from "../../../dist/host/outputs/lines/writer.js";
import { NO_ROWS, recordsOf } from "../../../dist/host/records/batch.js";
import { TEC } from "../../../dist/host/records/tables/tec.js";
import { parseLines } from "../../support/environment.js";

const TEC_NUMBERS = Object.values(TEC.fields).filter(({ kind }) => kind === "number");
const TIME = "2020-01-01T11:59:42.000Z";

function batchOf(numbers, station = "roof", others = []) {
  const values = new Float64Array(layout.ROW_STRIDE);
  values.set([138, 35, 177]);
  for (const [index, { columns }] of TEC_NUMBERS.entries()) values[columns[0]] = numbers[index] ?? Number.NaN;
  return { gpsTime: 0, time: TIME, station, tec: { values, count: 1 }, others };
}

function encoded(batch, ...format) {
  const encoder = new LineEncoder(...format);
  encoder.add(batch);
  return encoder.bytes.toString("utf8", 0, encoder.length);
}

const anyNumber = fc.oneof(
  fc.double({ min: -12000, max: 12000 }),
  fc.double({ min: -1e12, max: 1e12 }),
  fc.constantFrom(-0, -0.0004, 9999.9996, 0.0005, 0.49999999999999994, 2.5, -1e300, Infinity),
);
const anyNumbers = fc.array(anyNumber, { minLength: TEC_NUMBERS.length, maxLength: TEC_NUMBERS.length });

t.test("a JSON line is the record, whatever its numbers and its station's name", async () => {
  const agrees = (numbers, station) => {
    const batch = batchOf(numbers, station);
    return JSON.stringify(parseLines(encoded(batch))) === JSON.stringify(recordsOf(batch));
  };
  fc.assert(fc.property(anyNumbers, fc.string({ unit: "binary" }), agrees), { seed: 1, numRuns: 500 });
});

t.test("a full epoch fits whatever the station is called, and follows each satellite's signals", async (t) => {
  const values = new Float64Array(layout.MAX_ROWS * layout.ROW_STRIDE).fill(-1.234567890123e20);
  const tec = { values, count: layout.MAX_ROWS };
  for (const [signal2, station] of ["a", "\u{1F4E1}".repeat(5000), "b"].entries()) {
    for (let row = 0; row < tec.count; row++) {
      values.set([row, 35, 177 + signal2], row * layout.ROW_STRIDE);
      values[row * layout.ROW_STRIDE + layout.ROW_PUBLISHED] = row % 2;
    }
    const batch = { gpsTime: 0, time: TIME, station, tec, others: [] };
    t.equal(JSON.stringify(parseLines(encoded(batch))), JSON.stringify(recordsOf(batch)));
  }
});

t.test("a CSV row is the record, with unknown fields empty", async () => {
  const agrees = (numbers) => {
    const batch = batchOf(numbers, 'a "b", c');
    const [row] = parse(encoded(batch, "csv", "tec"), { columns: true, cast: true });
    const known = Object.fromEntries(Object.entries(row).filter(([, value]) => value !== ""));
    return JSON.stringify(known) === JSON.stringify(recordsOf(batch)[0]);
  };
  fc.assert(fc.property(anyNumbers, agrees), { seed: 2 });
});

t.test("CSV holds one type, and no formula", async (t) => {
  const event = { type: "event", station: "=cmd()", time: TIME, kind: "damage", message: "two\nlines, one cell" };
  t.equal(
    encoded(batchOf([1], "roof", [event]), "csv", "event"),
    `type,station,time,kind,message\nevent,'=cmd(),${TIME},damage,"two\uFFFDlines, one cell"\n`,
  );
});

t.test("the line protocol has tags, fields and nanoseconds", async (t) => {
  const event = { type: "event", station: "a b", time: TIME, kind: "disk full", message: 'say "\\"' };
  t.same(encoded(batchOf([3, 1.5, -2, 4, 5], "a,b=c d", [event]), "influx").split("\n"), [
    String.raw`tec,station=a\,b\=c\ d,sat=E11,signals=1C-5Q arc=3,codeTec=1.50,phaseTec=-2.000,levelledTec=4.000,stec=5.000,cal="self" 1577879982000000000`,
    String.raw`event,station=a\ b,kind=disk\ full message="say \"\\\"" 1577879982000000000`,
    "",
  ]);
});

t.test("no control character of a name reaches a terminal", async (t) => {
  for (const format of ["json", "csv", "influx"])
    for (const name of ["\x1b[2J\r", "\x9b", "\x7f"])
      t.notMatch(encoded(batchOf([1], name), format).replaceAll("\n", ""), /\p{Cc}/u, format);
});

t.test("a slow reader gets every line intact, and holds the writer back", async (t) => {
  let text = "";
  const output = new Writable({
    highWaterMark: 64,
    write: (chunk, _, done) =>
      setImmediate(() => {
        text += chunk;
        done();
      }),
  });
  const writer = new LineWriter(output, "json", ["tec"]);
  for (let arc = 0; arc < 5000; arc++) {
    writer.write(arc % 7 ? batchOf([arc]) : { ...batchOf([]), tec: NO_ROWS, others: [{ type: "arc", arc }] });
    if (arc % 2500 === 2499) await writer.ready();
  }
  t.equal(output.writableLength, 0);
  t.ok(parseLines(text).every(({ arc }, index) => arc === index) && parseLines(text).length === 5000);
});

t.test("finishing waits for the last line, and tells if it could not be written", async (t) => {
  const output = new Writable({ write: (_, __, done) => setImmediate(done, new Error("disk full")) });
  const writer = new LineWriter(
    output.on("error", () => {}),
    "json",
    ["tec"],
  );
  writer.write(batchOf([1]));
  await t.rejects(writer.finish(), /disk full/);
});
