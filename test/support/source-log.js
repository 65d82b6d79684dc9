import { setTimeout as sleep } from "node:timers/promises";
import { openSource } from "../../dist/station/link/open-source.js";

const PATIENCE_MS = 60_000;

/** Opens a source until the test ends, and keeps all that it says. */
export function listenTo(t, options) {
  const chunks = [];
  const log = {
    found: [],
    lost: [],
    warnings: [],
    source: openSource(options),
    get bytes() {
      return Buffer.concat(chunks);
    },
    /** Waits for a condition. If it never holds, the error shows what the source said. */
    async until(condition) {
      for (const end = Date.now() + PATIENCE_MS; !condition(); await sleep(10)) {
        if (Date.now() > end) throw new Error(`never ${condition}: ${[log.found, log.lost, log.warnings].join(" | ")}`);
      }
    },
  };
  log.source.start({
    onBytes: (chunk) => chunks.push(Buffer.from(chunk)),
    onFound: (text) => log.found.push(text),
    onLost: (text) => log.lost.push(text),
    onWarning: (text) => log.warnings.push(text),
  });
  t.teardown(() => log.source.close());
  return log;
}
