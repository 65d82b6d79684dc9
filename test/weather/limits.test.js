import fc from "fast-check";
import t from "tap";
import * as layout from "../../dist/assembly/contract/layout.js";
import { MAX_SCINT_ROWS } from "../../dist/assembly/contract/weather-layout.js";
import { collectingPipeline, START, signal } from "../support/pipeline.js";
import { noise, watch } from "./support.js";

t.test("the core's memory holds every satellite and the most signals without growing", async (t) => {
  const { pipeline, ofType } = collectingPipeline({ records: ["scint"] });
  const { epoch } = pipeline;
  const names = ["1C", "2C", "5Q", "6C", "7Q", "1X", "8Q"];
  const { byteLength } = epoch.values.buffer;
  // One minute of one system, and then each of the others over a 30-second sample.
  const seconds = Array.from({ length: 604 }, (_, index) => (index < 600 ? index / 10 : 30 * (index - 598)));
  for (const [index, second] of seconds.entries()) {
    epoch.begin(START + second);
    for (let number = 1; number <= 64; number++) {
      const sat = "GRECJ"[Math.max(index - 599, 0)] + String(number).padStart(2, "0");
      for (const name of names) {
        const given = signal(sat, name, second, { codeM: noise(second, number + Number(name[0]) / 10) });
        epoch.values[epoch.add(given.satellite, given.signal, given.codeM, given.phaseCycles) + layout.MEAS_CHANNEL] =
          0;
      }
    }
    pipeline.onEpoch();
  }
  pipeline.finish();
  t.equal(epoch.values.buffer.byteLength, byteLength);
  t.equal(ofType("scint").length, MAX_SCINT_ROWS);
});

t.test("an absurd measurement never shows as scintillation, nor harms the minutes after it", async (t) => {
  const absurd = fc.oneof(fc.constantFrom(Number.NaN, Infinity, -Infinity), fc.double({ min: 1e3, max: 1e300 }));
  const property = fc.property(
    fc.constantFrom("cycles", "cn0", "codeM"),
    absurd,
    fc.nat(1199),
    (field, value, epoch) => {
      const run = watch(180, 0.1, (second, index) => (index === 0 && second === epoch / 10 ? { [field]: value } : {}));
      const records = run.ofType("scint");
      return records.every(({ s4, sigmaPhi = 0 }) => s4 === 0 && sigmaPhi < 0.01) && records.at(-16).sigmaPhi === 0;
    },
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 12 }));
});
