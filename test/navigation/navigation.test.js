// The simulator's encoders give the raw pages here; test/e2e/convert.test.js holds real ones against RTKLIB.
import fc from "fast-check";
import t from "tap";
import { satelliteName } from "../../dist/host/model/names.js";
import { calendarDate, calendarSeconds, WEEK_S } from "../../dist/host/model/time.js";
import { signedBits, unsignedBits } from "../../dist/host/navigation/bits.js";
import { resealed, ubx } from "../support/frames.js";
import { framesOf, receive } from "../support/reception.js";
import { simulatedBytes } from "../support/simulation.js";

const withRole = (frames, wanted) => frames.filter(({ role }) => role === wanted).map(({ bytes }) => bytes);
const described = ({ sentAt, ...ephemeris }) => JSON.stringify(ephemeris);
const orbitsOf = ({ ephemerides }) => ephemerides.map(described).sort();

const stream = simulatedBytes({ durationS: 100, intervalMs: 10000 });
const frames = framesOf(stream);
const pages = withRole(frames, "orbit");
const [epoch] = withRole(frames, "measurement");
const whole = receive([stream]);

t.test("bit fields equal those of a string of bits", async () => {
  const field = fc.tuple(fc.uint8Array({ minLength: 12, maxLength: 12 }), fc.nat(50), fc.integer({ min: 1, max: 45 }));
  const agree = ([bytes, start, length]) => {
    const digits = [...bytes].map((byte) => byte.toString(2).padStart(8, "0")).join("");
    const value = BigInt(`0b${digits.slice(start, start + length)}`);
    return (
      unsignedBits(bytes, start, length) === Number(value) &&
      signedBits(bytes, start, length) === Number(BigInt.asIntN(length, value))
    );
  };
  fc.assert(fc.property(field, agree), { seed: 1, numRuns: 500 });
});

t.test("every satellite gets its ephemeris once, from UBX and SBF alike", async (t) => {
  const tracked = new Set(whole.epochs[0].names.map((name) => name.slice(0, 3)));
  const known = new Set(whole.ephemerides.map(({ satellite }) => satelliteName(satellite)));
  t.same(
    [...tracked].filter((name) => !known.has(name)),
    [],
  );
  t.equal(new Set(orbitsOf(whole)).size, whole.ephemerides.length, "repeats are not reported");
  t.same([whole.klobuchar.length, whole.leapSeconds], [1, [18]]);
  const septentrio = simulatedBytes({ durationS: 100, intervalMs: 10000, receiver: "septentrio" });
  t.same(orbitsOf(receive([septentrio])), orbitsOf(whole));
});

t.test("pages that come before the first time tag are kept", async (t) => {
  const dateless = pages.filter((page) => [0, 6].includes(page[6]));
  t.same(receive(dateless).ephemerides, [], "GPS and GLONASS alone do not tell the date");
  const latest = new Map(receive([epoch, ...dateless]).ephemerides.map((orbit) => [orbit.satellite, orbit]));
  const expected = orbitsOf({ ephemerides: [...latest.values()] });
  t.ok(expected.length > 10);
  t.same(orbitsOf(receive([...dateless, epoch])), expected);
  t.same(orbitsOf(receive(pages)), orbitsOf(whole), "Galileo and BeiDou do");
});

t.test("a wrong bit under a good frame checksum gives no wrong ephemeris", async (t) => {
  const right = new Set(orbitsOf(whole));
  for (let bit = 0; bit < 320; bit += 7) {
    const flipped = pages.map((page) => {
      const copy = Buffer.from(page);
      copy[14 + ((bit >> 3) % (page.length - 16))] ^= 1 << (bit & 7);
      return resealed(copy);
    });
    t.same(
      orbitsOf(receive([epoch, ...flipped])).filter((orbit) => !right.has(orbit)),
      [],
      `bit ${bit}`,
    );
  }
});

t.test("pages of kinds that are not decoded are skipped quietly", async (t) => {
  const page = (gnss, sv, signal, words) =>
    ubx(0x0213, Buffer.from([gnss, sv, signal, 0, words, 0, 2, 0, ...Array(4 * words).fill(0x8b)]));
  const { ephemerides, notices } = receive([
    epoch,
    page(0, 1, 4, 10),
    page(2, 1, 8, 16),
    page(1, 123, 0, 8),
    page(3, 20, 8, 9),
  ]);
  t.same([ephemerides, notices], [[], []]);
});

t.test("across the end of the week, with pages lost, each ephemeris is whole and near its time", async (t) => {
  const weekEnd = Math.ceil(calendarSeconds(2025, 3, 20) / WEEK_S) * WEEK_S;
  const crossing = framesOf(
    simulatedBytes({ start: calendarDate(weekEnd - 300), durationS: 600, intervalMs: 30000, navigation: "all" }),
  );
  const all = receive(crossing.map(({ bytes }) => bytes));
  t.ok(all.times[0] < weekEnd && all.times.at(-1) > weekEnd);
  t.same(
    all.ephemerides.filter(({ toe }) => Math.abs(toe - weekEnd) > 4 * 3600),
    [],
  );
  const right = new Set(orbitsOf(all));
  const kept = fc.sample(fc.boolean(), { seed: 1, numRuns: crossing.length });
  const lossy = orbitsOf(
    receive(crossing.filter(({ role }, index) => role !== "orbit" || kept[index]).map(({ bytes }) => bytes)),
  );
  t.same(
    lossy.filter((orbit) => !right.has(orbit)),
    [],
  );
  t.ok(lossy.length > 0.7 * right.size, `${lossy.length} of ${right.size} are found from half of the pages`);
});

t.test("pages give the same whether or not someone watches the frames", async (t) => {
  for (const bytes of [stream, simulatedBytes({ durationS: 100, intervalMs: 10000, receiver: "septentrio" })]) {
    let seen = 0;
    const watched = receive([bytes], { onFrame: () => seen++ });
    const unwatched = receive([bytes]);
    t.strictSame(watched, unwatched);
    t.equal(
      seen,
      unwatched.decoder.statistics.frames.reduce((sum, { count }) => sum + count, 0),
    );
  }
});
