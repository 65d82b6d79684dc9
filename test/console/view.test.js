import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import t from "tap";
import { widthOf } from "../../dist/host/console/text.js";
import { render } from "../../dist/host/console/view.js";

const satellite = (sat, az, el) => ({
  sat,
  signals: "1C-5Q",
  az,
  el,
  cn0: 45,
  stec: 31.24,
  sigma: 1.5,
  vtec: 20,
  roti: 0.1,
});

const HEALTHY = {
  healthy: true,
  warnings: [],
  station: "roof",
  time: "2024-01-10T12:00:01.000Z",
  uptimeS: 12600,
  sats: 40,
  receiver: { source: "/dev/ttyACM0", connected: true, model: "ZED-F9P", rateHz: 1, dataAgeS: 0.3 },
  zenith: { vtec: 23.44, sigma: 1.2, klobucharVtec: 18 },
  calibration: { cal: "self", sigma: 1.5, restored: true },
  broker: { url: "mqtt://localhost:1883", connected: true, backlogBytes: 0, droppedRecords: 0 },
  disk: { freeBytes: 12.34e9, archiving: true },
  satellites: Array.from({ length: 40 }, (_, index) => satellite(`G${index + 10}`, (index * 37) % 360, 10 + 2 * index)),
  history: { stepS: 30, vtec: Array.from({ length: 720 }, (_, index) => (index >> 6 === 5 ? null : 10 + index / 50)) },
  events: [1, 2, 3].map((number) => ({ ageS: 400 - 100 * number, kind: "advice", message: `event ${number}` })),
};

const BROKEN = {
  ...HEALTHY,
  healthy: false,
  station: "東京\x1b[2J\u202e",
  problem: `no receiver: ${"a long cause ".repeat(12)}`,
  warnings: ["the broker: nothing listens there", "cannot write the archive: the disk is full"],
  receiver: { ...HEALTHY.receiver, connected: false, dataAgeS: 1234 },
  broker: { ...HEALTHY.broker, connected: false, problem: "down", backlogBytes: 5.5e6, droppedRecords: 120 },
  events: [{ ageS: 1, kind: "damage", message: "\x1b]0;title\x07\r\n".repeat(20) }],
};

const SSH = { width: 80, height: 24, colour: false };

t.test("80 by 24 shows every part", async (t) => {
  const text = render(HEALTHY, SSH).join("\n");
  for (const part of [
    /^\[HEALTHY\] roof +2024-01-10 12:00:01 UTC, up 3.5 h$/m,
    /ZED-F9P on \/dev\/ttyACM0 +1 Hz, data 0.3 s old/,
    /23.4 ± 1.2 TECU {2}▁[▁-▄]+ +[▄-█]+█ 10.0 to 24.4 in 6.0 h/,
    /self, warm start, slant ± 1.5 TECU/,
    /connected to mqtt:\/\/localhost:1883 +no backlog/,
    /12.3 GB free, archiving/,
    /^G49 1C-5Q +88 +3 +45 +31.2 +1.5 +20.0 +0.10/m,
    /and \d+ more/,
    /event 3\n.*event 2/,
  ]) {
    t.match(text, part);
  }
});

t.test("the sky has north up and east right", async (t) => {
  const satellites = [satellite("G01", 0, 30), satellite("E01", 90, 30), satellite("C01", 123, 90)];
  const sky = render({ ...HEALTHY, satellites, events: [] }, SSH)
    .slice(7)
    .map((line) => line.slice(48));
  const place = (letter) => {
    const row = sky.findIndex((line) => line.includes(letter));
    return [row, sky[row].indexOf(letter)];
  };
  const [row, column] = place("C");
  t.same(
    [place("G"), place("E")],
    [
      [row - 5, column],
      [row, column + 9],
    ],
  );
});

t.test("what is wrong comes first, in words", async (t) => {
  const lines = render(BROKEN, SSH);
  t.match(lines.slice(0, 6), [/NOT HEALTHY/, /^! No receiver/, /cause/, /cause/, /^! The broker/, /^! .*disk is full/]);
  t.match(lines.join("\n"), /backlog 5.5 MB, 120 records dropped/);
  t.same(render({ healthy: false, problem: "no station" }, SSH), ["[NO ANSWER]", "! No station"]);
});

t.test("it fits any terminal, and nothing but its colours steers one", async (t) => {
  const sizes = fc.record({ width: fc.integer({ min: 1, max: 200 }), height: fc.integer({ min: 1, max: 70 }) });
  const fits = fc.property(fc.constantFrom(HEALTHY, BROKEN), sizes, (status, size) => {
    const plain = render(status, { ...size, colour: false });
    const coloured = render(status, { ...size, colour: true });
    return (
      plain.length <= size.height &&
      plain.every((line) => widthOf([line]) <= size.width && !/[\p{Cc}\u202e]/u.test(line)) &&
      coloured.every((line, index) => stripVTControlCharacters(line).trimEnd() === plain[index])
    );
  });
  t.doesNotThrow(() => fc.assert(fits, { seed: 24, numRuns: 200 }));
});
