// The streams as bytes: sound for the product's decoder, with the parity of real satellites, and reproducible.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import t from "tap";
import { MEAS_LOST_LOCK, MEAS_SATELLITE } from "../../dist/assembly/contract/layout.js";
import { Epoch } from "../../dist/host/model/epoch.js";
import { satelliteName } from "../../dist/host/model/names.js";
import { utcText } from "../../dist/host/model/time.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { withBeidouParity } from "../../dist/host/simulator/messages/beidou.js";
import { Bits } from "../../dist/host/simulator/messages/bits.js";
import { withHammingCode } from "../../dist/host/simulator/messages/glonass.js";
import { EVEN_BITS, pageCrc } from "../../dist/host/simulator/messages/inav.js";
import { withLnavParity } from "../../dist/host/simulator/messages/lnav.js";
import { dataPath, needsData } from "../support/environment.js";
import { simulated, simulatedBytes } from "../support/simulation.js";

function decoded(bytes) {
  const found = { times: [], counts: [], lostLock: new Set(), ephemerides: [], notices: [] };
  const epoch = new Epoch();
  const decoder = new ReceiverDecoder({
    epoch,
    onEpoch() {
      found.times.push(utcText(epoch.time));
      found.counts.push(epoch.count);
      for (let index = 0; index < epoch.count; index++) {
        const values = epoch.values.subarray(epoch.offset(index));
        if (values[MEAS_LOST_LOCK])
          found.lostLock.add(`${utcText(epoch.time)} ${satelliteName(values[MEAS_SATELLITE])}`);
      }
    },
    onEphemeris: (ephemeris) => found.ephemerides.push(ephemeris),
    onKlobuchar: (coefficients) => Object.assign(found, { coefficients }),
    onLeapSeconds: (leapSeconds) => Object.assign(found, { leapSeconds }),
    onPosition: (position) => Object.assign(found, { position }),
    onReceiver: (receiver) => Object.assign(found, { receiver }),
    onNotice: (notice) => found.notices.push(notice),
  });
  decoder.push(bytes);
  decoder.end();
  return { ...found, statistics: decoder.statistics };
}

for (const [receiver, model] of Object.entries({ ublox: /X20P/, septentrio: /mosaic-X5/ })) {
  t.test(`${receiver}: the decoder finds what the truth tells`, async (t) => {
    const { bytes, truth } = simulated({ receiver, durationS: 100, slipsPerHour: 20 });
    const found = decoded(bytes);
    const ofType = (wanted) => truth.filter(({ type }) => type === wanted);
    t.match(found, { leapSeconds: 18, receiver: { model }, statistics: { skippedBytes: 0, badChecksums: 0 } });
    t.same(found.notices, []);
    t.same(
      found.times,
      ofType("zenith").map(({ time }) => time),
    );
    const first = ofType("lock").filter(({ time }) => time === truth[0].time);
    t.equal(found.counts[0], first.flatMap(({ integers }) => Object.keys(integers)).length);
    const { x, y, z } = truth[0];
    t.ok([x, y, z].every((metres, axis) => Math.abs(metres - found.position[axis]) < 0.02));
    const seen = ({ time, sat }) => found.lostLock.has(`${time} ${sat}`);
    const slips = ofType("slip").filter(({ time }) => time > found.times[2]);
    t.same(
      slips.map(seen),
      slips.map(({ flagged }) => flagged),
      "flagged slips show, and the others do not",
    );
  });

  t.test(`${receiver}: every orbit comes within half a minute, whenever the stream starts`, async (t) => {
    for (const start of [
      "2025-03-22T23:59:30Z",
      "2024-12-31T20:59:53Z",
      "2017-01-01T00:00:07Z",
      "2076-12-31T12:00:18Z",
    ]) {
      const { bytes, truth } = simulated({ receiver, start: new Date(start), durationS: 31 });
      const names = new Set(decoded(bytes).ephemerides.map(({ satellite }) => satelliteName(satellite)));
      const throughout = truth.filter(({ type, time, el }) => type === "tec" && time === truth[0].time && el > 7.3);
      t.same(
        throughout.filter(({ sat }) => !names.has(sat)),
        [],
        start,
      );
    }
  });
}

t.test("ephemerides are renewed as each system renews them", async (t) => {
  const { ephemerides } = decoded(simulatedBytes({ durationS: 4 * 3600, intervalMs: 30_000 }));
  const renewals = {};
  const latest = new Map();
  for (const { satellite, toe } of ephemerides) {
    const system = satelliteName(satellite)[0];
    const sinceS = toe - latest.get(satellite);
    if (sinceS > 0) renewals[system] = Math.min(renewals[system] ?? sinceS, sinceS);
    latest.set(satellite, toe);
  }
  t.same(renewals, { G: 7200, R: 1800, E: 600, C: 3600, J: 3600 });
});

t.test("the broadcast group delays describe the satellites' code delays", async (t) => {
  const { bytes, truth } = simulated({ durationS: 31 });
  for (const { satellite, groupDelay1S, groupDelay2S } of decoded(bytes).ephemerides) {
    const name = satelliteName(satellite);
    const { satelliteCode, frequency } = truth.find(({ type, sat }) => type === "bias" && sat === name);
    const [first, second] = Object.values(satelliteCode);
    const [high, low] = Object.values(frequency);
    const factor = (high / low) ** 2 - 1;
    const toldS = { R: groupDelay1S, C: -groupDelay1S, E: factor * groupDelay2S }[name[0]] ?? factor * groupDelay1S;
    t.ok(Math.abs(second - first - toldS * 299792458) < 0.4, name);
  }
});

t.test("a stream depends on its settings alone, and on nothing that comes later", async (t) => {
  const bytes = simulatedBytes({ durationS: 70 });
  t.ok(bytes.equals(simulated({ durationS: 70 }).bytes), "with or without the truth");
  const shorter = simulatedBytes({ durationS: 40 });
  t.ok(bytes.subarray(0, shorter.length).equals(shorter));
  t.notOk(bytes.equals(simulatedBytes({ durationS: 70, seed: 2 })));
});

t.test("outages, tags off the second, fast rates and a stream without orbits", async (t) => {
  const outages = [{ afterS: 0.1, lengthS: 40 }];
  const { bytes, truth } = simulated({ durationS: 40.2, intervalMs: 50, outages, tagOffsetMs: -6, navigation: "none" });
  const { times, ephemerides } = decoded(bytes);
  t.same(
    times.map((time) => time.slice(14)),
    ["59:41.994Z", "59:42.044Z", "00:22.094Z", "00:22.144Z"],
  );
  t.same([...new Set(truth.filter(({ type }) => type === "lock").map(({ time }) => time))], [times[0], times[2]]);
  t.same(ephemerides, []);
});

t.test("bits come out as they were put in", async (t) => {
  const field = fc.record({ value: fc.integer(), width: fc.integer({ min: 1, max: 32 }) });
  const property = fc.property(fc.array(field), (fields) => {
    const bits = fields.reduce((all, { value, width }) => all.put(value, width), new Bits());
    const expected = fields.map(({ value, width }) => (value >>> 0).toString(2).padStart(32, "0").slice(-width));
    const copy = new Bits().append(bits);
    return Array.from({ length: copy.length }, (_, at) => copy.get(at, 1)).join("") === expected.join("");
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1 }));
});

t.test("given the data bits of real frames, the encoders give their parity bits", needsData, async (t) => {
  const packed = (words, width) => words.reduce((bits, word) => bits.put(word, width), new Bits());
  const same = (a, b) => a.words.join() === b.words.join();
  const checks = {
    "0/0": (words) =>
      same(
        withLnavParity(
          packed(
            words.map((word) => word >>> 6),
            24,
          ),
        ),
        packed(words, 30),
      ),
    "2/1": (words) => {
      const page = new Bits().append(packed(words, 32), 0, EVEN_BITS).append(packed(words, 32), 128);
      return pageCrc(page) === page.get(196, 24);
    },
    "3/0": ([first, ...rest]) => {
      const data = new Bits().put(first >>> 4, 26).append(
        packed(
          rest.map((word) => word >>> 8),
          22,
        ),
      );
      return same(withBeidouParity(data), packed([first, ...rest], 30));
    },
    "6/0": (words) => {
      const head = (width) => new Bits().append(packed(words, 32), 0, width);
      return same(withHammingCode(head(77)), head(85));
    },
  };
  const capture = readFileSync(dataPath("captures", "f9p_static_35s_allgnss.ubx"));
  const results = {};
  const sfrbx = Buffer.from([0xb5, 0x62, 0x02, 0x13]);
  for (let at = capture.indexOf(sfrbx); at >= 0; at = capture.indexOf(sfrbx, at + 1)) {
    const signal = `${capture[at + 6]}/${capture[at + 8]}`;
    const words = Array.from({ length: capture[at + 10] }, (_, index) => capture.readUInt32LE(at + 14 + 4 * index));
    if (checks[signal]) results[signal] = [...(results[signal] ?? []), checks[signal](words)];
  }
  for (const signal of Object.keys(checks)) {
    const agreeing = results[signal].filter(Boolean).length;
    t.equal(agreeing, results[signal].length, `${signal}: ${agreeing} frames`);
  }
});
