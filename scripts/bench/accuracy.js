// One station's accuracy: the figures of docs/accuracy.md. All parts but `simulated` need the real data (TECSONDE_DATA),
// with cases.json and reference/ beside it.
//
//   node scripts/bench/accuracy.js [PART...]     days, storms, pairs, third, simulated; all by default
import { needsData } from "../../test/support/environment.js";
import { days, pairs, storms } from "./accuracy/real.js";
import { simulated } from "./accuracy/simulated.js";
import { third } from "./accuracy/third.js";

const PARTS = { days, storms, pairs, third, simulated };

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, name)) {
    console.error(`There is no part "${name}". Choose from: ${Object.keys(PARTS).join(", ")}.`);
    process.exit(2);
  }
  console.log(`\n## ${name}`);
  if (needsData.skip && name !== "simulated") console.log(`Skipped: ${needsData.skip}`);
  else await PARTS[name]();
}
