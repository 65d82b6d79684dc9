import t from "tap";
import { processBytes, processEpochs, signal } from "../support/pipeline.js";
import { simulatedBytes } from "../support/simulation.js";

const START_MS = Date.parse("2025-03-20T02:59:42Z");
const stream = (afterS, durationS, settings) =>
  simulatedBytes({ systems: ["G"], start: new Date(START_MS + 1000 * afterS), durationS, ...settings });
const arcsOf = (run) => new Set(run.ofType("tec").map(({ sat, arc }) => `${sat} ${arc}`));

t.test("no arc number returns after a power cut, however old the state", async (t) => {
  for (const navigation of ["all", "none"]) {
    const first = processBytes(stream(0, 60, { navigation }));
    const state = first.pipeline.exportState();
    // This run's state is lost, along with its many arcs and the satellites that rose.
    const lost = processBytes(stream(60, 7200, { navigation, intervalMs: 30000, slipsPerHour: 60 }), { state });
    const bytes = stream(7261, 60, { navigation });
    const next = processBytes(bytes, { state });
    const used = [first, lost, next].flatMap((run) => [...arcsOf(run)]);
    t.ok(used.length > 200);
    t.equal(new Set(used).size, used.length, `orbits: ${navigation}`);
    t.same(processBytes(bytes, { state }).records, next.records, "the same bytes and state give the same records");
  }
});

t.test("a satellite begins at most one arc in a second", async (t) => {
  const flagged = (second) => ["1C", "2W"].map((name) => signal("G01", name, second, { lostLock: true }));
  t.same([...arcsOf(processEpochs(30, flagged, { stepS: 0.1 }))], ["G01 1", "G01 2", "G01 3"]);
});
