// Files that each format version really wrote, from simulated data. They are never made anew: a change of format adds
// a folder beside them, and a migration.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import t from "tap";
import { Spool } from "../../dist/host/outputs/mqtt/spool.js";
import { parseLines, ROOT, scratch, tecsonde } from "../support/environment.js";
import { simulatedBytes } from "../support/simulation.js";

const VERSION_1 = join(ROOT, "test/stored/version-1");

t.test("a state of version 1 starts the station calibrated", async (t) => {
  const state = scratch(t);
  writeFileSync(join(state, "state.json"), gunzipSync(readFileSync(join(VERSION_1, "state.json.gz"))));
  const input = simulatedBytes({
    systems: ["G"],
    start: new Date("2025-03-20T17:59:42Z"),
    durationS: 300,
    navigation: "none",
  });
  const run = tecsonde(["replay", "-", "--state", state, "--records", "zenith"], { input });
  t.match(run, { status: 0, stderr: /^$/ });
  t.ok(parseLines(run.stdout).at(-1).sigma < 3, "with the stored orbits and biases");
});

t.test("a spool of version 1 gives its messages", async (t) => {
  const folder = scratch(t);
  cpSync(join(VERSION_1, "spool"), folder, { recursive: true });
  const spool = new Spool({ folder, limitBytes: 1e9 }, (_, message) => t.fail(message));
  const messages = [spool.next(), spool.next()].flatMap((block) => block.messages);
  t.same(
    messages.map(({ topic, payload }) => [topic, JSON.parse(payload)[0].vtec]),
    [1, 2].map((vtec) => ["tecsonde/roof/zenith", vtec]),
  );
});
