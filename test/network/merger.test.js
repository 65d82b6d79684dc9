import fc from "fast-check";
import t from "tap";
import { Merger } from "../../dist/host/network/merger.js";

const T0 = 1_400_000_010;
const WAIT_MS = 5000;
const WEEK_S = 604800;

/** Stations are the letters A, B, ...; `epochs` lists each one given out as "SECONDS:STATIONS". */
function network(live) {
  const seen = { epochs: [], rejected: [], rewinds: 0 };
  const merger = new Merger(
    { live, base: 0, waitMs: WAIT_MS },
    {
      onEpoch: (time, names) => seen.epochs.push(`${Number((time - T0).toFixed(2))}:${names.join("")}`),
      onRejected: (_station, name, why) => seen.rejected.push(`${name} ${why}`),
      onRewind: () => seen.rewinds++,
    },
  );
  const send = (names, seconds, atS = seconds) => {
    for (const name of names) {
      merger.add(name.charCodeAt(0) - 65, T0 + seconds, name, atS * 1000);
      merger.release(atS * 1000);
    }
  };
  return Object.assign(seen, { merger, send, wait: (atS) => merger.release(atS * 1000) });
}

const live = () => network([true, true, true]);
const range = (from, until) => Array.from({ length: until - from }, (_, index) => from + index);

/** Reads lists of time tags as files are read: some epochs at a time, from a file that the merger wants. */
function mergeFiles(files, chunk = 1) {
  const { merger, ...seen } = network(files.map(() => false));
  const left = files.map((tags) => [...tags]);
  let mostWaiting = 0;
  for (let station = 0; station >= 0; station = files.findIndex((_, index) => merger.wants(index))) {
    for (const tag of left[station].splice(0, chunk))
      merger.add(station, T0 + tag, String.fromCharCode(65 + station), 0);
    if (left[station].length === 0) merger.end(station);
    mostWaiting = Math.max(mostWaiting, merger.queues[station].epochs.length);
    merger.release(0);
  }
  return { ...seen, mostWaiting };
}

t.test("files merge by time, whatever their chunks, in bounded memory", async (t) => {
  const seconds = fc
    .uniqueArray(fc.integer({ min: 0, max: 400 }), { maxLength: 200, size: "max" })
    .map((list) => list.sort((a, b) => a - b));
  const property = fc.property(
    fc.array(seconds, { minLength: 2, maxLength: 4 }),
    fc.integer({ min: 1, max: 20 }),
    (files, chunk) => {
      const present = (second) => files.map((tags, station) => (tags.includes(second) ? "ABCD"[station] : "")).join("");
      const expected = range(0, 401).flatMap((second) => (present(second) ? `${second}:${present(second)}` : []));
      const { epochs, mostWaiting } = mergeFiles(files, chunk);
      return String(epochs) === String(expected) && mostWaiting < 32 + chunk;
    },
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 3, numRuns: 100 }));
});

t.test("time tags that are off the second, at different rates, meet on the nominal epoch", async (t) => {
  const { epochs } = mergeFiles([
    [0.004, 1.08, 2.09],
    [-0.007, 0.493, 0.993, 1.493, 1.993],
    [0.949, 0.999, 1.049],
  ]);
  t.same(epochs, ["0:AB", "0.5:B", "0.95:C", "1:ABC", "1.05:C", "1.5:B", "2:AB"]);
});

t.test("a file's wild or repeated time tags cost only themselves", async (t) => {
  const { epochs, rejected } = mergeFiles([
    range(0, 100),
    [...range(0, 50), 14 * WEEK_S, ...range(50, 70), -WEEK_S, 65, ...range(70, 100)],
  ]);
  t.same(
    epochs,
    range(0, 100).map((second) => `${second}:AB`),
  );
  t.same(rejected, ["B ahead", "B repeated", "B repeated"]);
});

t.test("a complete live epoch goes at once, and a late station within the wait is included", async (t) => {
  const { send, epochs } = live();
  send("ABC", 0);
  t.same(epochs, ["0:ABC"]);
  for (const second of [1, 2, 3]) send("AB", second);
  t.equal(epochs.length, 1);
  for (const second of [1, 2, 3]) send("C", second, 4);
  t.same(epochs.slice(1), ["1:ABC", "2:ABC", "3:ABC"]);
});

t.test("a silent station costs one wait, and is waited for again when it returns", async (t) => {
  const { send, wait, epochs, rejected, merger } = live();
  send("ABC", 0);
  send("AB", 1);
  t.equal(merger.deadlineMs, 1000 + WAIT_MS);
  wait(5.9);
  t.equal(epochs.length, 1);
  wait(6);
  t.equal(epochs.at(-1), "1:AB");
  send("AB", 7);
  t.equal(epochs.at(-1), "7:AB", "no second wait");
  send("C", 7, 7.5);
  t.same(rejected, ["C late"]);
  send("ABC", 8);
  t.equal(epochs.at(-1), "8:ABC");
});

t.test("a station that is always too late delays the others by the wait, and no more", async (t) => {
  const { send, epochs } = live();
  for (const second of range(0, 60)) {
    send("AB", second);
    send("C", second - 20, second);
    if (second > 30) t.equal(epochs.at(-1), `${second - WAIT_MS / 1000}:AB`);
  }
});

t.test("a slow station is waited for only at its own epochs", async (t) => {
  const { send, epochs } = live();
  for (const second of [-60, -30]) send("ABC", second);
  for (const second of [-2, -1]) send("AB", second);
  send("ABC", 0);
  send("AB", 1);
  t.equal(epochs.at(-1), "1:AB");
  send("AB", 30);
  t.equal(epochs.at(-1), "1:AB");
  send("C", 30);
  t.equal(epochs.at(-1), "30:ABC");
});

t.test("one wild tag does not move the clock, even when the others stay quiet for the whole wait", async (t) => {
  for (const wild of ["A", "C"]) {
    const { send, wait, epochs, rejected, rewinds } = live();
    send("ABC", 0);
    send(wild, 14 * WEEK_S, 1);
    wait(20);
    send(wild, -WEEK_S, 21);
    send("ABC", 30);
    t.same([epochs, rejected, rewinds], [["0:ABC", "30:ABC"], [`${wild} ahead`, `${wild} late`], 0]);
  }
});

t.test("a station that stays in another week does not stop the others", async (t) => {
  for (const offsetS of [WEEK_S, -WEEK_S]) {
    const { send, epochs, merger } = live();
    for (const second of range(0, 30)) {
      send("A", second + offsetS, second);
      send("BC", second);
    }
    t.same(
      epochs.filter((epoch) => epoch.endsWith(":BC")).slice(0, 20),
      range(0, 20).map((second) => `${second}:BC`),
    );
    t.ok(merger.queues[0].epochs.length <= 6);
  }
});

t.test("when most stations go back in time, the network follows", async (t) => {
  const seen = live();
  seen.send("ABC", 1000, 0);
  for (const second of [1, 2, 3]) seen.send("ABC", second);
  seen.wait(10);
  t.equal(seen.rewinds, 1);
  t.equal(seen.epochs.at(-1), "3:ABC");
});

t.test("a flood from live stations does not fill the memory while one is awaited", async (t) => {
  const { send, merger } = live();
  for (const second of range(0, 15_000)) send("AB", second, 0);
  t.ok(merger.queues[0].epochs.length <= 10_001);
});

t.test("a file keeps to the pace of live stations, and a stop gives out what waits", async (t) => {
  const { send, merger, epochs } = network([true, true, false]);
  for (const second of range(0, 100)) send("C", second, 0);
  t.same(epochs, []);
  send("AB", 2);
  t.same(epochs, ["0:C", "1:C", "2:ABC"]);
  send("A", 3);
  merger.flush(3000);
  t.same(epochs.slice(3), ["3:AC"]);
});

t.test("minutes of wrong tags in a file cost only themselves, also at its start", async (t) => {
  for (const from of [0, 50]) {
    const wrong = (second) => second >= from && second < from + 300;
    const { epochs } = mergeFiles([
      range(0, 500),
      range(0, 500).map((second) => second + (wrong(second) ? WEEK_S : 0)),
    ]);
    t.same(
      epochs,
      range(0, 500).map((second) => `${second}:${wrong(second) ? "A" : "AB"}`),
    );
  }
});

t.test("a station's interval is learned again after a stray epoch", async (t) => {
  const { send, merger } = live();
  for (const second of [0, 30, 60, 61, 90]) send("ABC", second);
  t.equal(merger.queues[0].stepS, 1);
  for (const step of range(4, 9)) send("ABC", 30 * step);
  t.equal(merger.queues[0].stepS, 30);
});
