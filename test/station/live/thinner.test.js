import t from "tap";
import { Thinner } from "../../../dist/host/station/live/thinner.js";
import { fakeClock } from "../../support/clock.js";

/** `play` sends a frame for each epoch, and one of navigation each second. `written` has the times of each kind. */
function open(t, { rateHz = 10, frameBytes = 3000, tagOffsetS = 0, marginS = 60 } = {}) {
  let count = 0;
  const clock = fakeClock(t);
  const written = { epochs: [], navigation: [], lagS: 0 };
  const writeRaw = (bytes) => {
    for (let at = 0; at < bytes.length; at += bytes[at + 8] ? frameBytes : 9) {
      written[bytes[at + 8] ? "epochs" : "navigation"].push(bytes.readDoubleLE(at));
    }
  };
  const options = { archiveIntervalS: 5, archiveAlertMarginS: marginS };
  const thinner = new Thinner({ advance() {}, writeRaw }, options, () => count / rateHz);
  const frame = (length) => {
    const bytes = Buffer.alloc(length, length > 9 ? 1 : 0);
    bytes.writeDoubleLE(count / rateHz);
    return bytes;
  };
  const play = (seconds) => {
    for (const end = count + seconds * rateHz; count < end; count++) {
      thinner.add(frame(frameBytes), "measurement", count / rateHz + tagOffsetS);
      if (count % rateHz === 0) thinner.add(frame(9), "orbit");
    }
  };
  const wait = (seconds) => {
    clock.nowMs += 1000 * seconds;
    thinner.releaseOld();
  };
  return { thinner, written, play, wait };
}

const range = (length, stepS) => Array.from({ length }, (_, index) => index * stepS);

t.test("it keeps the epochs on the multiples, whatever their tags' offset, and all navigation", async (t) => {
  for (const [rateHz, tagOffsetS] of [
    [1, -0.015],
    [10, -0.006],
    [50, 0.004],
  ]) {
    const { thinner, written, play } = open(t, { rateHz, tagOffsetS: 1000 + tagOffsetS });
    play(100);
    thinner.flush();
    t.same(
      written.epochs.filter((time) => time >= 5),
      range(20, 5).slice(1),
    );
    t.same(written.navigation, range(100, 1));
  }
});

t.test("an alert keeps every epoch from the margin before its start to the margin after its end", async (t) => {
  const { thinner, written, play } = open(t);
  play(200);
  thinner.setAlert(true);
  play(100);
  thinner.setAlert(false);
  play(200);
  thinner.flush();
  const { epochs } = written;
  const count = (from, to) => epochs.filter((time) => time >= from && time < to).length;
  t.same([count(0, 135), count(140, 360), count(365, 500)], [27, 2200, 27]);
  t.ok(epochs.every((time, index) => index === 0 || time > epochs[index - 1]));
});

t.test("what waits is bounded by 24 MB, and is written when the data stops", async (t) => {
  const { thinner, written, play, wait } = open(t, { rateHz: 50, frameBytes: 6000, marginS: 300 });
  play(200);
  t.equal(written.navigation.at(-1), 120, "80 s of 300 kB wait");
  t.ok(thinner.waiting.length + thinner.spare.length < 400);
  wait(301);
  t.equal(written.navigation.at(-1), 199);
});
