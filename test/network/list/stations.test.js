import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import t from "tap";
import { chooseBase, readStations } from "../../../dist/host/network/list/stations.js";
import { scratch } from "../../support/environment.js";

const folder = scratch(t);
const HEADER = "name,x,y,z,source";
const DELF = "DELF,3924687.199,301133.29,5001911.169,delf.rnx";
const ACOR = "Coruña,4594491.8315,-678367.9851,4357068.2648,acor.rnx";
const CLEAN = `${HEADER}\n${DELF}\n${ACOR}\nVAN,,,,van.ubx\n`;

function read(content) {
  writeFileSync(join(folder, "list.csv"), content);
  return readStations(join(folder, "list.csv"));
}

const file = (name) => ({ kind: "file", address: join(folder, name) });
const withCommas = (text) => text.replace(/(\d)\.(\d)/g, "$1,$2");
const eachLine = (change) =>
  CLEAN.trim()
    .split("\n")
    .map((line) => change(line.split(",")))
    .join("\n");

t.test("a list reads the same however it was saved", async (t) => {
  const semicolons = withCommas(CLEAN.replaceAll(",", ";"));
  const tabs = CLEAN.replaceAll(",", "\t");
  const variants = {
    clean: CLEAN,
    "byte-order mark and CRLF": `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`,
    "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
    "semicolons and decimal commas": semicolons,
    "a separator line": `sep=;\n${semicolons}`,
    "UTF-16 with tabs": Buffer.from(`\uFEFF${tabs}`, "utf16le"),
    "Latin-1": Buffer.from(CLEAN, "latin1"),
    "decomposed accents": CLEAN.normalize("NFD"),
    "quoted decimal commas": eachLine((cells) => cells.map((cell) => `"${withCommas(cell)}"`).join(",")),
    "spaces around cells": eachLine((cells) => ` ${cells.join(" ,\u00a0")} `),
    "other headings": CLEAN.replace(HEADER, "Station,X (m),Y [m],Z_m,SOURCE"),
    "other order, with notes": eachLine((cells) => ["note", ...cells.reverse(), "", ""].join(",")),
    "title, comments and blank rows": `Our "best" network\n\n${CLEAN.replace("VAN", ",,,,\n\n# it's \"new\nVAN")},,,,\n`,
    "two lists joined": CLEAN.replace("VAN", `${HEADER}\nVAN`),
    "thousands separators": semicolons
      .replace("3924687,199", "3.924.687,199")
      .replace("301133,29", "301 133,29")
      .replace("5001911,169", "5,001,911.169"),
    "a typographic minus, a unit and an exponent": CLEAN.replace("-678", "−678")
      .replace("301133.29", "301133.29 m")
      .replace("3924687.199", "3.924687199E+06"),
    "placeholders for a rover": CLEAN.replace("VAN,,,", "VAN,-,N/A,NaN"),
  };
  const expected = [
    { name: "DELF", positionM: [3924687.199, 301133.29, 5001911.169], source: file("delf.rnx") },
    { name: "Coruña", positionM: [4594491.8315, -678367.9851, 4357068.2648], source: file("acor.rnx") },
    { name: "VAN", positionM: undefined, source: file("van.ubx") },
  ];
  for (const [name, content] of Object.entries(variants))
    t.strictSame(
      read(content).map(({ place, ...rest }) => rest),
      expected,
      name,
    );
});

t.test("each kind of source is told from the others", async (t) => {
  mkdirSync(join(folder, "day"));
  writeFileSync(join(folder, "a@b.ubx"), "");
  const sourceOf = (cell) => read(`${HEADER}\n${DELF}\nVAN,,,,${cell}`)[1].source;
  t.same(sourceOf("day\\van.ubx"), file("day/van.ubx"));
  t.same(sourceOf("a@b.ubx"), file("a@b.ubx"));
  for (const address of ["tcp://127.0.0.1:2101", "ntrip://me:p#ss@127.0.0.1/VAN", "/dev/ttyACM77"])
    t.same(sourceOf(address), { kind: "receiver", address });
  t.match(sourceOf("MQTTS://127.0.0.1/tecsonde/VAN/raw"), { kind: "mqtt" });
});

t.test("a fault is named with its line and value", async (t) => {
  const third = (line) => `${HEADER}\n${DELF}\n${line}\n`;
  const faults = [
    ["", /is empty/],
    ["PK\x03\x04", /save the sheet as CSV/],
    [`${DELF}\n${ACOR}`, /first line must be the header/],
    ["name,lat,lon,height,source\n", /line 1: the header lacks x, y, z/],
    [`${HEADER},X\n`, /two columns mean "x"/],
    [`${HEADER}\n${DELF}\n`, /two stations or more/],
    [`${HEADER}\nA,,,,a\nB,,,,b`, /only rovers/],
    [`title\n\n${third("B,39246B7,1,2,b")}`, /line 5 \(B\): x must be a number of metres, not "39246B7"/],
    [third("B,3924687,,5001911,b"), /line 3 \(B\): y has no value/],
    [third("B,52.0,4.4,75,b"), /latitude, longitude and height/],
    [third("B,3924.687,301.133,5001.911,b"), /kilometres/],
    [third("B,0,0,0,b"), /for a rover, leave them empty/],
    [third("B,392468.7,301133,5001911,b"), /km below the ground/],
    [third(withCommas(ACOR)), /line 3 has 8 cells.*decimal comma/],
    [third(",,,,b"), /line 3: the name is empty/],
    [third(`${"B".repeat(65)},,,,b`), /at most 64 characters/],
    [third("delf,,,,b"), /already taken/],
    [third("B,,,,delf.rnx"), /DELF has the same source/],
    [third("B,,,"), /the source is empty/],
    [third("B,,,,http://127.0.0.1/b"), /line 3 \(B\).*http:\/\/ is none of these/],
    [third('B,,,,"ntrip://me:secret@127.0.0.1/B'), /^(?!.*secret).*quotation mark/],
    [`${HEADER}\n${"A,,,,a\n".repeat(201)}`, /one hub takes 200/],
  ];
  for (const [content, message] of faults)
    t.throws(() => read(content), { name: "UsageError", message }, String(message));
});

t.test("any damage gives a list or a message, never another error", async (t) => {
  const damage = fc.array(fc.tuple(fc.nat(CLEAN.length), fc.constantFrom(...'",;\t\n\r\0#./:-é ')), { maxLength: 6 });
  const property = fc.property(damage, (edits) => {
    try {
      return (
        read(edits.reduce((text, [at, character]) => text.slice(0, at) + character + text.slice(at), CLEAN)).length >= 2
      );
    } catch (error) {
      return error.name === "UsageError";
    }
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 5, numRuns: 500 }));
});

t.test("the base is the named station, or the most central", async (t) => {
  const stations = read(`${CLEAN}SCOA,4639940.6,-136225.1,4359552.3,scoa.rnx`);
  t.equal(chooseBase(stations), 3);
  t.equal(chooseBase(stations, "delf"), 0);
  t.throws(() => chooseBase(stations, "VAN"), /is a rover/);
  t.throws(() => chooseBase(stations, "DLEF"), /not in the list. Did you mean "DELF"/);
});

t.test('"header" makes a reference station, which is the base only where none is surveyed', async (t) => {
  for (const cells of ["header,header,header", "Header,,"]) {
    t.match(read(`${CLEAN}WSRA,${cells},wsra.rnx\n`).at(-1), { name: "WSRA", approximate: true });
  }
  t.throws(() => read(`${CLEAN}WSRA,header,1,2,wsra.rnx\n`), /line 5 \(WSRA\): "header" stands for x, y and z/);
  for (const source of ["-", "tcp://127.0.0.1:1"]) {
    t.throws(() => read(`${CLEAN}WSRA,header,,,${source}\n`), /"header" needs a file/);
  }
  const stations = [-1, 0, 1].map((x) => ({ positionM: [x, 0, 0], approximate: x < 1 }));
  t.same([chooseBase(stations), chooseBase(stations.map((station) => ({ ...station, approximate: true })))], [2, 1]);
});
