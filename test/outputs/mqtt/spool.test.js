import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import t from "tap";
import { Outbox } from "../../../dist/host/outputs/mqtt/outbox.js";
import { Pace } from "../../../dist/host/outputs/mqtt/pace.js";
import { Spool } from "../../../dist/host/outputs/mqtt/spool.js";
import { fakeClock } from "../../support/clock.js";
import { scratch } from "../../support/environment.js";

const message = (number, padding = "") => ({
  topic: "tecsonde/Tromsø/tec",
  payload: JSON.stringify([number, padding]),
  records: 3,
  gpsTime: 1.4e9 + number,
});
const numberOf = ({ payload }) => JSON.parse(payload)[0];
const range = (length, first = 0) => Array.from({ length }, (_, index) => first + index);

function open(folder, limitBytes = 1e9) {
  const events = [];
  return { events, spool: new Spool({ folder, limitBytes }, (kind, text) => events.push({ kind, text })) };
}

function takeAll(spool) {
  const numbers = [];
  for (let block = spool.next(); block; block = spool.next()) {
    numbers.push(...block.messages.map(numberOf));
    spool.settle(block.ticket);
  }
  return numbers;
}

/** A spool file of three blocks, and the offset at which each ends. */
function threeBlocks(folder) {
  const { spool } = open(folder);
  const path = join(folder, "000000000001.spool");
  const ends = range(3).map((number) => {
    spool.append([message(number)], false);
    return statSync(path).size;
  });
  return { path, ends, bytes: readFileSync(path) };
}

t.test("a restart sends what was not acknowledged, in order, and leaves no file", async (t) => {
  const folder = scratch(t);
  const first = open(folder).spool;
  for (const number of range(4)) first.append([message(2 * number), message(2 * number + 1)], false);
  first.next();
  first.settle(first.next().ticket);
  const { spool, events } = open(folder);
  spool.append([message(8)], false);
  t.same(takeAll(spool), [0, 1, 4, 5, 6, 7, 8]);
  t.same([spool.pendingBytes, readdirSync(folder), events], [0, [], []]);
});

t.test("a file cut at any byte loses only its damaged tail", async (t) => {
  const folder = scratch(t);
  const { path, ends, bytes } = threeBlocks(folder);
  const wrong = range(bytes.length + 1).filter((length) => {
    writeFileSync(path, bytes.subarray(0, length));
    const { spool, events } = open(folder);
    spool.append([message(9)], false);
    const whole = ends.filter((end) => end <= length).length;
    const kept = takeAll(spool).join() === [...range(whole), 9].join();
    const mustBeReported = length > bytes.indexOf("\n") + 1 && !ends.includes(length);
    return !kept || events.length > 0 !== mustBeReported;
  });
  t.same(wrong, []);
});

t.test("a damaged byte anywhere costs one block at most, and alters no message", async (t) => {
  const folder = scratch(t);
  const { path, ends, bytes } = threeBlocks(folder);
  const wrong = range(bytes.length).filter((at) => {
    writeFileSync(path, bytes.with(at, bytes[at] ^ 0x44));
    const hit = ends.findIndex((end) => at < end);
    return ![range(3).join(), range(3).toSpliced(hit, 1).join()].includes(takeAll(open(folder).spool).join());
  });
  t.same(wrong, []);
});

t.test("past its limit the oldest goes, and an event counts it", async (t) => {
  for (const folder of [scratch(t), undefined]) {
    const { spool, events } = open(folder, 20_000);
    for (const number of range(200)) spool.append([message(number, randomBytes(300).toString("hex"))], false);
    t.ok(spool.pendingBytes <= 20_000 && spool.pendingBytes > 15_000);
    const kept = takeAll(spool);
    t.same(kept, range(kept.length, 200 - kept.length));
    const told = events.reduce((sum, { text }) => sum + Number(/oldest (\d+) records/.exec(text)[1]), 0);
    t.same([told, spool.droppedRecords], [3 * kept[0], 3 * kept[0]]);
    t.match(events[0], { kind: "spool full", text: /limit of 20 kB.* from 2024-05-17T16:53:02.000Z/ });
  }
});

t.test("while no file can be written, blocks wait in memory", async (t) => {
  const folder = join(scratch(t), "spool");
  const { spool, events } = open(folder);
  writeFileSync(folder, "in the way");
  for (const number of range(3)) spool.append([message(number)], false);
  const sent = spool.next();
  t.same(sent.messages.map(numberOf), [0]);
  rmSync(folder);
  spool.append([message(3)], false);
  spool.settle(sent.ticket);
  t.same(
    events.map(({ kind }) => kind),
    ["disk error", "disk ok"],
  );
  t.same(takeAll(open(folder).spool), [1, 2, 3]);
});

t.test("a file of a newer format is reported and left alone", async (t) => {
  const folder = scratch(t);
  writeFileSync(join(folder, "000000000001.spool"), "tecsonde-spool 2\nsomething new");
  const { spool, events } = open(folder);
  spool.append([message(1)], false);
  t.same(takeAll(spool), [1]);
  t.match(events, [{ text: /format 2, from a newer tecsonde/ }]);
  t.same(readdirSync(folder), ["000000000001.spool"]);
});

/** A channel whose broker answers when the test says so. */
function manualChannel(window) {
  const waiting = [];
  return {
    waiting,
    get room() {
      return window - waiting.length;
    },
    publish: (_topic, payload, done) => waiting.push({ payload, done }),
  };
}

t.test("whatever fails when, every message arrives, and first arrivals are in order", async (t) => {
  const folder = scratch(t);
  const steps = fc.constantFrom("add", "add", "add", "answer", "answer", "save", "drop", "restart");
  const property = fc.property(fc.array(steps, { maxLength: 60, size: "max" }), (plan) => {
    const arrived = new Set();
    let added = 0;
    let outbox;
    let channel;
    const actions = {
      add: () => outbox.add(message(added++)),
      save: () => outbox.save(),
      answer() {
        const sent = channel.waiting.shift();
        if (sent) arrived.add(numberOf(sent));
        sent?.done();
      },
      drop() {
        channel = manualChannel(3);
        outbox.connect(channel);
      },
      restart() {
        outbox?.save();
        outbox = new Outbox(open(folder).spool, false);
        actions.drop();
      },
    };
    for (const step of ["restart", ...plan, ...range(100).map(() => "answer")]) {
      actions[step]();
      outbox.pump();
    }
    return outbox.empty && [...arrived].join() === range(added).join() && readdirSync(folder).length === 0;
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 5, numRuns: 200 }));
});

t.test("live data overtakes a long backlog, which keeps its order", async (t) => {
  let now = 0;
  t.intercept(performance, "now", { value: () => now });
  const { spool } = open(undefined);
  for (const block of range(20))
    spool.append(
      range(5, 5 * block).map((number) => message(number)),
      false,
    );
  const outbox = new Outbox(spool, true);
  const channel = manualChannel(10);
  outbox.connect(channel);
  outbox.add(message(1000));
  const arrived = [];
  for (outbox.pump(); channel.waiting.length > 0; outbox.pump()) {
    now += 100;
    const sent = channel.waiting.shift();
    arrived.push(numberOf(sent));
    sent.done();
  }
  t.ok(arrived.indexOf(1000) > 10 && arrived.indexOf(1000) < 35, "after the head start and one window");
  t.same(
    arrived.filter((number) => number < 1000),
    range(100),
  );
});

t.test("a burst on a healthy link keeps its order", async (t) => {
  let now = 0;
  t.intercept(performance, "now", { value: () => now });
  const outbox = new Outbox(open(undefined).spool, true);
  const channel = manualChannel(10);
  outbox.connect(channel);
  now += 60_000;
  outbox.pump();
  for (const number of range(100)) {
    outbox.add(message(number, "x".repeat(10_000)));
    outbox.pump();
  }
  const arrived = [];
  for (; channel.waiting.length > 0; outbox.pump()) {
    const sent = channel.waiting.shift();
    arrived.push(numberOf(sent));
    sent.done();
  }
  t.same(arrived, range(100));
});

t.test("a file that cannot be read for a while is reported once, and sent later", async (t) => {
  const folder = scratch(t);
  const { path } = threeBlocks(folder);
  const { spool, events } = open(folder);
  renameSync(path, `${path}.away`);
  t.same(takeAll(spool), []);
  spool.retryUnreadable();
  renameSync(`${path}.away`, path);
  spool.retryUnreadable();
  t.same(takeAll(spool), range(3));
  t.match(events, { length: 1, 0: { text: /left unsent/ } });
});

t.test("a live backlog keeps its pace, and new records do not wait for it", async (t) => {
  const clock = fakeClock(t);
  const { spool } = open(undefined);
  for (const number of range(2000)) spool.append([message(number)], false);
  const outbox = new Outbox(spool, true, new Pace(100));
  const channel = manualChannel(10);
  outbox.connect(channel);
  const arrivalsAt = (nowMs) => {
    clock.nowMs = nowMs;
    const arrived = [];
    for (outbox.pump(); channel.waiting.length > 0; outbox.pump()) {
      arrived.push(numberOf(channel.waiting[0]));
      channel.waiting.shift().done();
    }
    return arrived;
  };
  t.same([arrivalsAt(0).length, outbox.isThrottled, arrivalsAt(3000).length], [500, true, 300]);
  outbox.add(message(9999));
  t.same(arrivalsAt(3000), [9999]);
});

t.test("a refused message stays, is tried again later, and holds up no other", async (t) => {
  let now = 0;
  t.intercept(performance, "now", { value: () => now });
  const outbox = new Outbox(open(undefined).spool, true);
  const channel = manualChannel(1);
  for (const number of range(2)) outbox.add(message(number));
  outbox.save();
  outbox.connect(channel);
  const answer = (refusal) => {
    outbox.pump();
    const sent = channel.waiting.shift();
    sent?.done(refusal);
    return sent && numberOf(sent);
  };
  t.same([answer("Not authorized"), answer(), answer(), outbox.empty], [0, 1, undefined, false]);
  now += 20_000;
  t.same([answer(), outbox.empty], [0, true]);
});
