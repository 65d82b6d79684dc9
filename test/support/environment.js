// What tests need from outside: the built command, the real data, other programs, scratch folders.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).bin.tecsonde);
const DATA = resolve(ROOT, process.env.TECSONDE_DATA ?? "../shared/data");

export const dataPath = (...parts) => join(DATA, ...parts);

/** In CI nothing may be skipped: a green run must mean that everything was tested. */
function skipUnless(present, reason) {
  if (!present && process.env.CI) throw new Error(reason);
  return { skip: !present && reason };
}

/** Test options that skip, saying why, where the real data is absent. */
export const needsData = skipUnless(existsSync(DATA), "the real data is absent; set TECSONDE_DATA");

/** Test options that skip, saying why, where one of these programs is not installed. */
export function needsPrograms(...names) {
  const missing = names.filter((name) => spawnSync("sh", ["-c", 'command -v "$0"', name]).status !== 0);
  return skipUnless(missing.length === 0, `${missing.join(", ")} not installed`);
}

/** A folder that is removed when the test ends. */
export function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), "tecsonde-"));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command to its end. */
export function tecsonde(args, options = {}) {
  return spawnSync(process.execPath, [BIN, ...args.map(String)], { encoding: "utf8", maxBuffer: 2 ** 30, ...options });
}

export function parseLines(text) {
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
