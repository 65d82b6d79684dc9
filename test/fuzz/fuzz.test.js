// The first cases of each target. `npm run fuzz` goes on from there.
import t from "tap";
import { scratch } from "../support/environment.js";
import { Fuzzer } from "./fuzzer.js";
import { TARGETS } from "./targets.js";

const CASES = 8;

const fuzzer = new Fuzzer(scratch(t));
t.teardown(() => fuzzer.close());

for (const target of Object.keys(TARGETS)) {
  t.test(target, async (t) => {
    let accepted = 0;
    for (let number = 0; number < CASES; number++) {
      const { fault, isRefused } = await fuzzer.run(target, number);
      t.equal(fault, undefined, `npm run fuzz -- ${target} --from ${number} --cases 1`);
      if (!isRefused) accepted++;
    }
    t.ok(accepted > 0, "some damage gets past the first checks");
  });
}
