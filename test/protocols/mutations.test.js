// Frames are damaged and their checksums repaired, so that the damage reaches the decoders.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import t from "tap";
import { dataPath, needsData } from "../support/environment.js";
import { fields, msm, octets, resealed, sbf, systemParameters, WEEK, WEEK_S } from "../support/frames.js";
import { framesOf, receive } from "../support/reception.js";
import { simulatedBytes } from "../support/simulation.js";

const RUNS = Number(process.env.TECSONDE_FUZZ_RUNS ?? 25);

const numbersIn = (value) =>
  typeof value === "object" ? Object.values(value).flatMap(numbersIn) : typeof value === "number" ? [value] : [];

/** A measurement may be unknown, but not infinite. Nothing else may be either. */
function isSound({ epochs, times, ephemerides, positions, klobuchar, leapSeconds, health }) {
  return (
    numbersIn([times, ephemerides, positions, klobuchar, leapSeconds, health]).every(Number.isFinite) &&
    epochs.every(
      ({ names, signals }) =>
        names.every((name) => /^[GRECJSI]\d\d \d[A-Z]$/.test(name)) &&
        !numbersIn(signals).some((value) => Math.abs(value) >= 1e10),
    )
  );
}

function mutated(frame, { place, value, kind }) {
  const copy = Buffer.from(frame);
  // Half of the changes fall among the counts and lengths at the front.
  const at = 3 + ((place >> 1) % (place & 1 ? copy.length - 3 : Math.min(copy.length - 3, 24)));
  if (kind === "cut") return resealed(copy.subarray(0, Math.max(8, at)));
  return resealed(copy.fill(value, at, Math.min(copy.length, at + (kind === "run" ? 8 : 1))));
}

function survives(t, bytes, runs = RUNS) {
  // A few frames of each type, so that rare types are hit as often as common ones.
  const counts = new Map();
  const frames = framesOf(bytes)
    .map((frame) => frame.bytes)
    .filter((frame) => {
      const type = frame[0] === 0xd3 ? frame.readUInt16BE(3) >> 4 : frame.readUInt16LE(frame[0] === 0xb5 ? 2 : 4);
      counts.set(type, (counts.get(type) ?? 0) + 1);
      return (frame[0] !== 0x24 || frame[1] === 0x40) && counts.get(type) <= (frame.length > 200 ? 3 : 12);
    });
  const change = fc.record({
    place: fc.noBias(fc.nat(1 << 20)),
    value: fc.oneof(fc.constantFrom(0, 0x7f, 0x80, 0xff), fc.nat(255)),
    kind: fc.constantFrom("byte", "byte", "run", "cut"),
  });
  const changes = fc.array(fc.option(change, { freq: 2 }), { minLength: frames.length, maxLength: frames.length });
  const property = fc.property(changes, (list) =>
    isSound(
      receive(
        frames.map((frame, i) => (list[i] ? mutated(frame, list[i]) : frame)),
        { near: WEEK * WEEK_S },
      ),
    ),
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: runs, endOnFailure: true }));
}

t.test("built streams", async (t) => {
  for (const receiver of ["ublox", "septentrio"]) survives(t, simulatedBytes({ receiver, durationS: 4 }));
  const epoch = (second) =>
    [1074, 1087, 1097, 1124].map((type) => msm(type, second * 1000, { satellites: [1, 9, 64] }));
  survives(t, Buffer.concat([systemParameters(WEEK * WEEK_S), ...[1, 2, 3].flatMap(epoch)]));
});

t.test("real streams", needsData, async (t) => {
  const names = [
    "x5-hangzhou-2026.sbf",
    "dual_hk_80s.ubx",
    "old_rxm_raw_2008.ubx",
    "hiroshima-oem729-msm7.rtcm3",
    "switching-stations-legacy-msm.rtcm3",
  ];
  for (const name of names) survives(t, readFileSync(dataPath("captures", name)));
});

t.test("Meas3 alone, from a reference epoch on", needsData, async (t) => {
  const blocks = framesOf(readFileSync(dataPath("captures", "india-2021-01-17-meas3.sbf")))
    .map(({ bytes }) => bytes)
    .filter((block) => block.readUInt16LE(4) === 4109);
  // Any bytes pass for C/N0 and Doppler.
  const extended = (block) => [
    block,
    ...[4110, 4111].map((id) =>
      sbf(id, block.readUInt32LE(8) / 1000, fields(octets(0, 0), block.subarray(20, 150)), block.readUInt16LE(12)),
    ),
  ];
  survives(t, Buffer.concat(blocks.slice(4).flatMap(extended)), 8 * RUNS);
});
