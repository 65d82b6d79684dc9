// RTCM encoders that tag BeiDou or GLONASS on the wrong time scale.
import t from "tap";
import { msm, WEEK, WEEK_S } from "../support/frames.js";
import { receive } from "../support/reception.js";

const DAY_S = 86400;
const NOON = 3.5 * DAY_S;
const ENCODERS = {
  G: (second, more) => msm(1074, second * 1000, { more }),
  C: (second, more) => msm(1124, (second - 14) * 1000, { more }),
  R: (second, more) => msm(1085, 3 * 2 ** 27 + ((second - 18 + 3 * 3600) % DAY_S) * 1000, { more }),
};

/** The messages of one epoch in this order, with the tags of all but GPS off by `errorS`. */
const epoch = (order, second, errorS) =>
  [...order].map((system, i) =>
    ENCODERS[system](NOON + second + (system === "G" ? 0 : errorS), +(i + 1 < order.length)),
  );

function outcome(epochs) {
  const { epochs: found, notices } = receive(epochs.flat(), { near: WEEK * WEEK_S + NOON });
  const systemsOf = (names) => [...new Set(names.map((name) => name[0]))].sort().join("");
  return { epochs: found.map(({ time, names }) => `${(time % WEEK_S) - NOON} ${systemsOf(names)}`), notices };
}

t.test("tags in GPS time are corrected from the first epoch, in any order and at any interval", async (t) => {
  for (const [order, errorS] of [
    ["GC", 14],
    ["CG", 14],
    ["GR", 18],
    ["RG", 18],
  ]) {
    for (const intervalS of [1, 10, 30]) {
      const seconds = [0, 1, 2, 3, 4].map((count) => count * intervalS);
      const { epochs, notices } = outcome(seconds.map((second) => epoch(order, second, errorS)));
      t.same(
        epochs,
        seconds.map((second) => `${second} ${[...order].sort().join("")}`),
        `${order} every ${intervalS} s`,
      );
      t.match([notices.length, notices[0]], [1, `${errorS} s ahead of the other systems', as if in GPS time`]);
    }
  }
});

t.test("a stale count of leap seconds is corrected once it is steady, and only while it lasts", async (t) => {
  const { epochs, notices } = outcome(Array.from({ length: 12 }, (_, i) => epoch("GR", 30 * i, i < 6 ? -2 : 0)));
  t.same(epochs.filter((text) => Number.parseInt(text, 10) % 30 === 0).slice(2, 6), [
    "60 GR",
    "90 GR",
    "120 GR",
    "150 GR",
  ]);
  t.same(epochs.slice(-3), ["270 GR", "300 GR", "330 GR"]);
  t.ok(notices.some((text) => /GLONASS time tags are 2 s behind/.test(text)));
});

t.test("an outage of 14 s in mid-epoch is no wrong time scale", async (t) => {
  const [gps, beidou] = [epoch("GC", 2, 0)[0], epoch("GC", 16, 0)[1]];
  const { epochs, notices } = outcome([epoch("GC", 0, 0), epoch("GC", 1, 0), gps, beidou, epoch("GC", 17, 0)]);
  t.same([epochs, notices], [["0 CG", "1 CG", "2 G", "16 C", "17 CG"], []]);
});

t.test("a message whose tags never fit is not believed at the end of the stream either", async (t) => {
  t.same(outcome([0, 1, 2].map((second) => epoch("GC", second, 100))).epochs, ["0 G", "1 G", "2 G"]);
});
