// Installs the product outside the checkout in each way that a user would, and runs its main job there.
// The git URL gives what is committed. Usage: node scripts/install.js [TEXT], where TEXT picks checks by name.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { installLocally, npm, pack, ROOT, run, runChecks } from "./packaging.js";

function mainJob(command, cwd) {
  const lines = run("sh", ["-c", '"$0" simulate | "$0" replay -', command], { cwd }).toString().trim().split("\n");
  const calibrated = lines.map((line) => JSON.parse(line)).filter((record) => record.stec !== undefined);
  assert.ok(calibrated.length > 0, `none of ${lines.length} records has calibrated TEC`);
  // This reads the boards, and loads the packages that `replay` leaves alone.
  run(command, ["setup", "--board", "pi4", "--root", join(cwd, "root")], { cwd });
  for (const name of ["run", "network", "plot"]) run(command, [name, "--help"], { cwd });
  return `${lines.length} records`;
}

function library(project) {
  const source = 'import * as tecsonde from "tecsonde";\nconsole.log(Object.keys(tecsonde).length);\n';
  for (const name of ["user.js", "user.ts"]) writeFileSync(join(project, name), source);
  assert.ok(Number(run(process.execPath, ["user.js"], { cwd: project })) > 0, "the library exports nothing");
  const types = ["--types", "node", "--typeRoots", join(ROOT, "node_modules/@types")];
  const compiler = join(ROOT, "node_modules/typescript/bin/tsc");
  run(process.execPath, [compiler, "--noEmit", "--strict", "--module", "nodenext", ...types, "user.ts"], {
    cwd: project,
  });
}

function locally(project, spec, ...flags) {
  installLocally(project, spec, ...flags);
  const found = mainJob(join(project, "node_modules/.bin/tecsonde"), project);
  library(project);
  return `${found}; the library loads and its types check`;
}

function globally(prefix, spec) {
  npm(["install", "--global", "--prefix", prefix, spec], join(prefix, ".."));
  return mainJob(join(prefix, "bin/tecsonde"), prefix);
}

runChecks((folder) => {
  const tarball = pack(folder);
  const commit = run("git", ["rev-parse", "HEAD"], { cwd: ROOT }).toString().trim();
  const gitUrl = `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}#${commit}`;
  const checks = {
    // Without scripts, nothing can be compiled.
    "tarball, in a project": () => locally(join(folder, "tarball-project"), tarball, "--ignore-scripts"),
    "tarball, global": () => globally(join(folder, "tarball-global"), tarball),
    "git URL, in a project": () => locally(join(folder, "git-project"), gitUrl),
    "git URL, global": () => globally(join(folder, "git-global"), gitUrl),
  };
  return Object.fromEntries(Object.entries(checks).filter(([name]) => name.includes(process.argv[2] ?? "")));
});
