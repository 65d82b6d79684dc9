import fc from "fast-check";
import t from "tap";
import {
  calendarDate,
  calendarSeconds,
  leapSecondsAt,
  nearestTime,
  utcText,
  utcToGps,
  WEEK_S,
} from "../../dist/host/model/time.js";

t.equal(calendarSeconds(2019, 4, 7), 2048 * WEEK_S, "the second roll-over of the GPS week");
t.equal(utcText(calendarSeconds(2020, 1, 1, 12)), "2020-01-01T11:59:42.000Z");
t.equal(leapSecondsAt(calendarSeconds(2008, 5, 26)), 14, "a capture from 2008 has the leap seconds of 2008");
t.equal(nearestTime(WEEK_S - 5, WEEK_S, 2000 * WEEK_S + 5), 2000 * WEEK_S - 5, "across the end of the week");

t.test("UTC survives the way to GPS time and back", async () => {
  const roundTrip = (utc) => utcToGps(utc) - leapSecondsAt(utcToGps(utc)) === utc;
  fc.assert(fc.property(fc.integer({ min: 0, max: 2e9 }), roundTrip), { seed: 1 });
});

t.test("UTC text is that of Date, in any order of times", async () => {
  const agrees = (time, stepS) =>
    [time, time + stepS, time].every((at) => utcText(at, 18) === calendarDate(at - 18).toISOString());
  const steps = fc.oneof(fc.double({ min: -100, max: 100, noNaN: true }), fc.constantFrom(17.9995, 17.9996, 18));
  const times = fc.integer({ min: -1e7, max: 1e8 }).map((minute) => 60 * minute);
  fc.assert(fc.property(times, steps, agrees), { seed: 1, numRuns: 500 });
});
