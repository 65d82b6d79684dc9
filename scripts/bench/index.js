// Runs the benchmarks of this folder. Each prints its figures against their bars, and fails if one is missed.
//
//   npm run bench                        the default set, which takes a few minutes
//   npm run bench -- all                 every one
//   npm run bench -- NAME [ARGUMENT...]  one, with the arguments that the head of its file lists
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const FOLDER = fileURLToPath(new URL(".", import.meta.url));
const NAMES = readdirSync(FOLDER)
  .filter((file) => file.endsWith(".js") && file !== "index.js")
  .map((file) => basename(file, ".js"));
const DEFAULT_SET = [["speed"], ["batch"], ["station", "load", "fast", "page", "latency", "--seconds", "60"]];

function chosen(args) {
  if (args.length === 0) return DEFAULT_SET;
  if (args[0] === "all") return NAMES.map((name) => [name]);
  if (NAMES.includes(args[0])) return [args];
  console.error(`There is no benchmark "${args[0]}". Choose from: all, ${NAMES.join(", ")}.`);
  process.exit(2);
}

// With this variable, Node reads every certificate at each start.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
for (const [name, ...args] of chosen(process.argv.slice(2))) {
  console.log(`\n# ${[name, ...args].join(" ")}`);
  const { status } = spawnSync(process.execPath, [join(FOLDER, `${name}.js`), ...args], { stdio: "inherit", env });
  if (status !== 0) process.exitCode = 1;
}
