// The package alone, unpacked outside the checkout. scripts/install.js goes through npm's real installs.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import t from "tap";
import { needsPrograms, parseLines, ROOT, scratch } from "../support/environment.js";

t.test("the package holds all that its main job needs", needsPrograms("npm", "tar"), async (t) => {
  const folder = scratch(t);
  const run = (command, ...args) => spawnSync(command, args, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 30 });
  const tarball = run("npm", "pack", "--ignore-scripts", "--offline", ROOT).stdout.trim().split("\n").at(-1);
  run("tar", "-xzf", tarball);
  const inPackage = (path) => join(folder, "package", path);
  const { bin, types, exports, dependencies } = JSON.parse(readFileSync(inPackage("package.json"), "utf8"));
  const needed = [
    types,
    exports["."].default,
    "dist/core/station.wasm",
    "dist/core/network.wasm",
    "boards/pi4.toml",
    "LICENSE",
  ];
  t.same(
    needed.filter((path) => !existsSync(inPackage(path))),
    [],
  );
  t.same(
    ["test", "assembly", "host"].filter((path) => existsSync(inPackage(path))),
    [],
  );

  // Only the declared dependencies are within reach: no compiler, and nothing else that development brings.
  for (const name of Object.keys(dependencies)) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), link);
  }
  const job = run("sh", "-c", '"$0" simulate --duration 2m | "$0" replay -', inPackage(bin.tecsonde));
  t.equal(job.status, 0, job.stderr);
  t.ok(parseLines(job.stdout).some(({ type, stec }) => type === "tec" && stec > 0));
});
