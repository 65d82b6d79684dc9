// Runs cases on a thread of its own, where a hang can be noticed from outside.
import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { parentPort } from "node:worker_threads";
import { InputError, UsageError } from "../../dist/host/model/errors.js";
import { Dice } from "./mutations.js";
import { TARGETS } from "./targets.js";

async function runCase({ target, number, path }) {
  const { make, uses } = TARGETS[target];
  writeFileSync(path, await make(new Dice(target, number), dirname(path)));
  let isRefused = false;
  for (const use of uses) {
    try {
      await use(path);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof UsageError)) throw error;
      isRefused = true;
    }
  }
  return { isRefused };
}

parentPort.on("message", async (request) => {
  parentPort.postMessage(await runCase(request).catch((error) => ({ fault: error.stack ?? String(error) })));
});
