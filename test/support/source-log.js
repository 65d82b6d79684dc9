import { openSource } from "../../dist/host/station/link/open-source.js";
import { until } from "./until.js";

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
    until: (condition) =>
      until(condition).catch((error) => {
        throw new Error(`${error.message}: ${[log.found, log.lost, log.warnings].join(" | ")}`);
      }),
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
