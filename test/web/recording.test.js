import fc from "fast-check";
import t from "tap";
import { Frame } from "../../dist/host/web/frames.js";
import { LiveFeed } from "../../dist/host/web/live-feed.js";
import { Recording } from "../../dist/host/web/recording.js";
import { alert, START, scint, tec } from "../support/figures.js";
import { batchAt, healthyStatus } from "../support/web.js";

const framesOf = (recording) => [...recording.framesAfter()];
const firstRow = (frame, column) => frame.get(0, frame.columns.indexOf(column));

t.test("times and values cross the wire", async (t) => {
  const epoch = fc.tuple(
    fc.nat(2e9),
    fc.array(fc.float({ min: -1e3, max: 1e3, noNaN: true }), { minLength: 1, maxLength: 30 }),
  );
  const property = fc.property(fc.uniqueArray(epoch, { selector: ([second]) => second }), (epochs) => {
    const recording = new Recording();
    for (const [second, values] of epochs)
      for (const [index, vtec] of values.entries())
        recording.add(tec(0, { sat: `E${index + 10}`, vtec }), second + 0.125);
    const { buffer } = Uint8Array.from(Buffer.concat(framesOf(recording).map(({ bytes }) => bytes)));
    const rowsOf = (frame) => Array.from({ length: frame.rows }, (_, row) => frame.get(row, 0));
    return (
      JSON.stringify(Array.from(Frame.allIn(buffer), (frame) => [frame.time - 0.125, rowsOf(frame)])) ===
      JSON.stringify(epochs)
    );
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 100 }));
});

t.test("a day at 1 Hz is thinned to 30 s, with the first TEC and the peaks of each step", async (t) => {
  const recording = new Recording();
  for (let s = 0; s < 86400; s++)
    recording.add({ type: "tec", sat: "G01", vtec: s, roti: s === 47 ? 9 : 1, dtec: s === 59 ? -3 : 2 }, START + s);
  const frames = framesOf(recording);
  t.same([recording.stepS, frames.length], [30, 2880]);
  t.same(
    [frames[1].time - START, ...["vtec", "roti", "dtec"].map((column) => firstRow(frames[1], column))],
    [30, 30, 9, -3],
  );
});

t.test("a live station keeps one day, whatever its rate", async (t) => {
  const feed = new LiveFeed();
  for (let tick = 0; tick < 3000; tick++) feed.write(batchAt(12 + tick / 50, { G01: { vtec: 5 } }));
  t.equal(framesOf(feed.recording).length, 2, "a minute at 50 Hz");
  for (let s = 72; s < 2 * 86400; s += 30) feed.write(batchAt(s, { G01: { vtec: 5 } }));
  const frames = framesOf(feed.recording);
  t.ok(frames.length >= 2880 && frames.length <= 2891, `${frames.length} frames`);
  t.equal(feed.recording.stepS, 30);
});

t.test(
  "scintillation and alerts between two steps are kept, and a step back in time clears what followed",
  async (t) => {
    const feed = new LiveFeed();
    feed.write(batchAt(600, { G01: { vtec: 5 } }));
    feed.write(
      batchAt(601, { G01: { vtec: 6 } }, [scint(601, { s4: 0.25 }), scint(601, { s4: 0.5 }), alert(601, "start")]),
    );
    const [first, second] = framesOf(feed.recording);
    t.same([firstRow(first, "vtec"), firstRow(second, "s4")], [5, 0.5]);
    const before = feed.state(healthyStatus());
    t.match(before.alerts, [{ kind: "flare", start: START + 601, end: START + 601 }], "the status has it no more");
    const alerts = [{ kind: "flare", level: "severe", message: "worse" }];
    t.match(feed.state({ ...healthyStatus(), alerts }).alerts, [{ ...alerts[0], end: undefined }]);
    feed.write(batchAt(0, { G01: { vtec: 7 } }));
    t.same(
      framesOf(feed.recording).map(({ time }) => time),
      [START],
    );
    t.not(feed.state(healthyStatus()).recordingId, before.recordingId);
  },
);
