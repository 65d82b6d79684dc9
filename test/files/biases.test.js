import t from "tap";
import { readBiases } from "../../dist/host/files/biases/read.js";
import { openInput } from "../../dist/host/files/input.js";
import { SYSTEM_LETTERS, satelliteName, signalName } from "../../dist/host/model/names.js";
import { DCB_FILE, IONEX_FILE, observationFile, SINEX_FILE } from "../support/text-files.js";
import { DAY, saved } from "./support.js";

/** Each bias as "owner signals value sigma from until", with times in days. */
async function read(t, content) {
  const notices = [];
  const biases = await readBiases(await openInput(saved(t, content)), (notice) => notices.push(notice.message));
  const rows = biases.map(({ system, satellite, station, signal, otherSignal, valueNs, sigmaNs, from, until }) => {
    const owner = [satelliteName(satellite) ?? SYSTEM_LETTERS[system], station].join(":");
    const days = [from, until].map((time) => time && Math.round((time - DAY) / 86400));
    return [owner, [signal, otherSignal].map(signalName).join("-"), valueNs, sigmaNs, ...days].map(String).join(" ");
  });
  return { rows, notices };
}

t.test("Bias-SINEX in narrow and wide layouts, without ISB rows and phase biases", async (t) => {
  t.strictSame(await read(t, SINEX_FILE), {
    rows: [
      "G01: 1C-2W -7.5 0.01 0 1",
      "G:TEST 1C-2W 12.34567890123456 0.25 0 1",
      "E:TEST 1C-5Q 3 undefined 0 1",
      "R01:TEST 1P-2P 4 0.1 0 undefined",
      "E36: 5Q- 9.25 0.005 0 1",
    ],
    notices: [],
  });
});

t.test("CODE's .DCB files", async (t) => {
  t.strictSame(await read(t, DCB_FILE), {
    rows: ["G01: 1W-2W -7.5 0.01 0 31", "R02: 1P-2P -1.25 0.02 0 31", "G:TEST 1W-2W 11.125 0.05 0 31"],
    notices: [],
  });
  const moving = DCB_FILE.replaceAll("P1-P2", "P1-C1").replace("YEAR 2021, MONTH 01", "ENDING D030, 2021");
  t.equal((await read(t, moving)).rows[0], "G01: 1W-1C -7.5 0.01 0 30");
});

t.test("an IONEX header, where a station may have other codes", async (t) => {
  t.strictSame(await read(t, IONEX_FILE), {
    rows: ["G01: 1W-2W -7.5 0.01 0 1", "R02: 1P-2P -1.25 0.02 0 1", "G:TEST 1C-2W 11.125 0.05 0 1"],
    notices: [],
  });
});

t.test("UTF-16 and CRLF change nothing", async (t) => {
  for (const text of [SINEX_FILE, DCB_FILE, IONEX_FILE]) {
    t.strictSame(await read(t, Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")), await read(t, text));
  }
});

t.test("a damaged or cut row is skipped and placed", async (t) => {
  t.has(await read(t, SINEX_FILE.replace("-7.5000", "-7.5x00")), {
    rows: { length: 4 },
    notices: ["line 4: an unreadable bias was skipped"],
  });
  t.match(await read(t, SINEX_FILE.slice(0, SINEX_FILE.indexOf("890123"))), {
    rows: { length: 1 },
    notices: [/cut short/],
  });
  t.match(await read(t, DCB_FILE.slice(0, DCB_FILE.indexOf("125 "))), { rows: { length: 2 }, notices: [/^line 10/] });
});

t.test("a file without biases is refused with what it is", async (t) => {
  await t.rejects(read(t, observationFile()), /is a RINEX observation file, not code biases/);
  await t.rejects(read(t, IONEX_FILE.replaceAll(/.*BIAS.*\n/g, "")), /is an IONEX map file without code biases/);
});
