// What the checks of the packed product share. They work in a scratch folder and need the npm registry.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** As in a user's shell: without what `npm run` adds, which would point a nested npm back at this checkout. */
const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package_|lifecycle_|config_(local_)?prefix)/.test(name)),
);

/** Returns standard output, and throws if the program fails. */
export function run(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    env: ENVIRONMENT,
    maxBuffer: 2 ** 30,
    ...options,
  });
  if (status === 0) return stdout;
  throw new Error(`${command} ${args.join(" ")} failed: ${error?.message ?? `\n${stderr.toString().slice(-3000)}`}`);
}

export const npm = (args, cwd) => run("npm", [...args, "--no-audit", "--no-fund", "--prefer-offline"], { cwd });

/** Returns the path of the tarball. */
export function pack(folder, spec = ROOT) {
  return join(folder, npm(["pack", spec], folder).toString().trim().split("\n").at(-1));
}

/** Installs a package into a new, empty project. */
export function installLocally(project, spec, ...flags) {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }\n');
  npm(["install", spec, ...flags], project);
}

/** `plan` gets a scratch folder and returns checks by name. A check throws, or returns what it found. */
export function runChecks(plan) {
  const folder = mkdtempSync(join(tmpdir(), "tecsonde-"));
  const attempt = (name, action) => {
    try {
      return action();
    } catch (error) {
      console.log(`FAIL  ${name}: ${error.message}`);
      process.exitCode = 1;
      return undefined;
    }
  };
  for (const [name, check] of Object.entries(attempt("preparing", () => plan(folder)) ?? {})) {
    attempt(name, () => console.log(`ok    ${name}: ${check()}`));
  }
  rmSync(folder, { recursive: true, force: true });
}
