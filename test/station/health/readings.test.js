// The rules of health, with worked values.

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import t from "tap";
import { HealthLog } from "../../../dist/host/pipeline/health.js";
import { Amount } from "../../../dist/host/station/health/amount.js";
import { Board } from "../../../dist/host/station/health/board.js";
import { fakeClock } from "../../support/clock.js";
import { dataPath, needsData, parseLines, scratch, tecsonde } from "../../support/environment.js";

const times = (from, to, stepS = 1) => Array.from({ length: (to - from) / stepS }, (_, index) => from + index * stepS);

function shares(epochTimes, log = new HealthLog({})) {
  return epochTimes.flatMap((time) => log.follow(time)?.epochShare ?? []);
}

t.test("the share of epochs is counted against the receiver's own interval", async (t) => {
  t.same(shares(times(20, 181).map((time) => time - 0.004)), [1, 1, 1]);
  t.same(shares([...times(0, 70), ...times(85, 181)]), [1, 0.75, 1]);
  t.same(shares([...times(0, 60, 0.1), ...times(60, 122, 0.5)]), [1, 0.2]);
  t.same(shares([0, 30, 60, 120, 150, 180]), [1, 0.5, 1]);
  t.same(shares([0, 30, 60, 60.2, 90, 120, 150, 180]), [1, 1, 1], "a stray tag is no new rate");
  t.same(shares([...times(600, 630), ...times(0, 61)]), [1], "nor is a time that went back");
});

t.test("a lower rate becomes the measure after ten minutes, or at once where it was asked for", async (t) => {
  const slowed = [...times(0, 60, 0.5), ...times(60, 721)];
  t.same(shares(slowed), [1, ...Array(10).fill(0.5), 1]);
  t.same(shares(slowed, Object.assign(new HealthLog({}), { askedIntervalS: 1 })), Array(12).fill(1));
});

/** `pass` gives an Amount this many satellites, all calibrated, every 30 s. */
function sky() {
  const amount = new Amount();
  let epochs = 0;
  const pass = (hours, count) => {
    const counts = { tracked: count, paired: count, reported: count, withDirection: count, calibrated: count };
    for (let step = 0; step < hours * 120; step++) {
      epochs++;
      amount.follow(30 * epochs, () => ({ epochs, bytes: epochs, skippedBytes: 0, intervalS: 30, ...counts }));
    }
    return amount.problem === undefined;
  };
  return { amount, pass };
}

t.test("a fault begins below half the usual count less one, and ends at 0.6 of it less one", async (t) => {
  const { pass } = sky();
  pass(10, 30);
  t.same([pass(0.01, 14), pass(0.01, 13), pass(0.01, 16), pass(0.01, 17)], [true, false, false, true]);
});

t.test("a lasting loss stays a fault for a day, and then becomes usual", async (t) => {
  const { amount, pass } = sky();
  pass(1, 30);
  // 8 + 22 exp(-t / 24 h) falls to (8 + 1) / 0.6 after 27.5 h.
  t.same([pass(27, 8), pass(1, 8)], [false, true]);
  pass(12, 30);
  t.equal(Math.round(amount.usual), 30);
});

t.test("a Pi's temperature and under-voltage come from sysfs, and a dip fades", async (t) => {
  const clock = fakeClock(t);
  const classes = scratch(t);
  const put = (path, text) => {
    mkdirSync(dirname(join(classes, path)), { recursive: true });
    writeFileSync(join(classes, path), `${text}\n`);
  };
  const board = new Board(classes);
  t.strictSame(board.read(), { boardTemperature: undefined, underVoltage: undefined });
  put("thermal/thermal_zone0/temp", 51_608);
  put("hwmon/hwmon0/name", "cpu_thermal");
  put("hwmon/hwmon1/name", "rpi_volt");
  put("hwmon/hwmon1/in0_lcrit_alarm", 0);
  t.same(board.read(), { boardTemperature: 51.6, underVoltage: "no" });
  put("hwmon/hwmon1/in0_lcrit_alarm", 1);
  board.poll();
  put("hwmon/hwmon1/in0_lcrit_alarm", 0);
  const after = (seconds) => {
    clock.nowMs = 1000 * seconds;
    return board.read().underVoltage;
  };
  t.same([59, 61, 86_401].map(after), ["now", "earlier", "no"]);
});

t.test("a replay gives the receiver's part of the record, from a real mosaic-X5", needsData, async (t) => {
  const { stdout } = tecsonde(["replay", dataPath("captures", "x5-hangzhou-2026.sbf"), "--records", "health"]);
  const { type, station, time, ...readings } = parseLines(stdout).at(-1);
  t.strictSame(readings, { epochShare: 1, receiverTemperature: 41, antenna: "ok", jamming: "none", spoofing: "none" });
});
