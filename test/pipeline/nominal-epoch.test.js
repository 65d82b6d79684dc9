import fc from "fast-check";
import t from "tap";
import { NominalEpoch } from "../../dist/host/pipeline/nominal-epoch.js";

t.test("at every rate, tags up to 9 ms off give their epochs, also after a gap", async () => {
  const holds = (stepMs, offsetMs, first) => {
    const nominal = new NominalEpoch();
    return [0, 1, 2, 3, 6, 7, 500, 501].every((count, index) => {
      const epochMs = 1.4e12 + (first + count) * stepMs;
      nominal.follow((epochMs + offsetMs) / 1000);
      // The first epoch of a fast receiver comes before its rate is known.
      return (
        Math.round(1000 * nominal.of((epochMs + offsetMs) / 1000)) === epochMs || (index === 0 && stepMs % 100 !== 0)
      );
    });
  };
  const stepMs = fc.constantFrom(20, 40, 50, 100, 125, 200, 250, 500, 1000, 5000, 30_000);
  fc.assert(fc.property(stepMs, fc.integer({ min: -9, max: 9 }), fc.nat(1000), holds), { seed: 1, numRuns: 500 });
});

t.test("a tag that is nowhere near an epoch stays", async (t) => {
  const nominal = new NominalEpoch();
  for (const time of [0.39, 1.39, 2.39]) nominal.follow(time);
  t.equal(nominal.of(2.39), 2.39);
});
