import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";

/** A sound case takes a fraction of a second and some tens of megabytes. */
const HANG_MS = 60_000;
const HEAP_MB = 256;
const PROCESS_MB = 1024;

/** Runs damaged inputs one at a time. A clear refusal is no fault; a crash, a hang or an unsound record is. */
export class Fuzzer {
  #worker;

  constructor(folder) {
    /** Holds the input of the last case. */
    this.path = join(folder, "input");
  }

  /** Gives `{fault}` or `{isRefused}`. The same target and number always give the same input. */
  async run(target, number) {
    this.#worker ??= new Worker(new URL("worker.js", import.meta.url), {
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
    });
    this.#worker.postMessage({ target, number, path: this.path });
    try {
      const [outcome] = await once(this.#worker, "message", { signal: AbortSignal.timeout(HANG_MS) });
      if (process.memoryUsage.rss() > PROCESS_MB * 2 ** 20) throw new Error(`more than ${PROCESS_MB} MB are in use`);
      return outcome;
    } catch (error) {
      await this.close();
      return { fault: error.name === "AbortError" ? `no end within ${HANG_MS / 1000} s` : error.stack };
    }
  }

  async close() {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }
}
