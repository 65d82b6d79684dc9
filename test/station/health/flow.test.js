import t from "tap";
import { Flow } from "../../../dist/host/station/health/flow.js";
import { ZenithHistory } from "../../../dist/host/station/health/recent.js";
import { SaveSchedule } from "../../../dist/host/station/live/save-schedule.js";

/** A flow on a clock of the test's. `pass` lets seconds go by, in which the stream gets as far as `stage`. */
function open(t, { intervalS = 0, stepS = 1 } = {}) {
  let nowMs = 0;
  t.intercept(performance, "now", { value: () => nowMs });
  const pipeline = { epochs: 0, tecEpochs: 0, reportedRows: 0, gpsTime: Number.NaN, explainNoTec: () => undefined };
  const flow = new Flow(pipeline, { rateHz: 1, intervalS }, () => undefined);
  const pass = (seconds, stage) => {
    const depth = ["nothing", "bytes", "epochs", "tec", "rows"].indexOf(stage);
    for (let passed = 0; passed < seconds; passed += stepS) {
      nowMs += 1000 * stepS;
      if (depth >= 2) Object.assign(pipeline, { epochs: pipeline.epochs + 1, gpsTime: nowMs / 1000 });
      if (depth >= 3) pipeline.tecEpochs++;
      if (depth >= 4) pipeline.reportedRows++;
      if (depth >= 1) flow.decoded(100);
    }
    return flow.problem;
  };
  return { flow, pass };
}

t.test("health names the step at which records stop", async (t) => {
  const { flow, pass } = open(t);
  t.match(flow.problem, /looking for the receiver/);
  flow.found("a port");
  t.match(pass(1, "bytes"), /waiting for the first TEC/);
  for (const [stage, problem] of [
    ["nothing", /fallen silent/],
    ["bytes", /bytes but no measurements/],
    ["epochs", /two frequencies/],
    ["tec", /--mask/],
  ]) {
    t.equal(pass(5, "rows"), undefined);
    t.equal(pass(9, stage), undefined);
    t.match(pass(2, stage), problem);
  }
});

t.test("a slow receiver and a long --interval are given their time", async (t) => {
  const { flow, pass } = open(t, { intervalS: 300, stepS: 30 });
  flow.found("a port");
  t.same([pass(270, "tec"), pass(30, "rows"), pass(270, "tec"), pass(60, "nothing")], Array(4).fill(undefined));
  t.match(pass(30, "nothing"), /fallen silent/);
});

t.test("the watchdog starves only when a source stays connected and silent", async (t) => {
  const { flow, pass } = open(t);
  pass(1000, "nothing");
  t.notOk(flow.isStuck);
  flow.found("a port");
  pass(1000, "bytes");
  t.notOk(flow.isStuck);
  pass(301, "nothing");
  t.ok(flow.isStuck);
});

t.test("the state is saved soon, and then every half hour", async (t) => {
  const schedule = new SaveSchedule();
  t.notOk(schedule.isDue(Number.NaN));
  let nowMs = 0;
  t.intercept(performance, "now", { value: () => nowMs });
  const minutes = Array.from({ length: 100 }, (_, minute) => minute).filter((minute) => {
    nowMs = 60_000 * minute;
    return schedule.isDue(60 * minute);
  });
  t.same(minutes, [1, 3, 7, 15, 31, 61, 91]);
  t.same([schedule.isDue(1e5), schedule.isDue(2e5)], [true, false], "however fast the data comes");
});

t.test("the history shows gaps, and starts anew when time goes back", async (t) => {
  const history = new ZenithHistory();
  for (const time of [0, 1, 30, 120]) history.follow(time, () => time);
  t.strictSame(history.status.vtec, [0, 30, null, null, 120]);
  history.follow(60, () => 5);
  t.same(history.status.vtec, [5]);
});
