// The command as a few CommonJS files, which Node loads far sooner than a hundred ES modules.
// What the source imports on demand is still evaluated on demand.
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { setFlagsFromString } from "node:v8";
import { build } from "esbuild";
import { cachePath, compile } from "./code-cache.cjs";

export const BUNDLES = {
  main: "dist/bin/tecsonde.cjs",
  program: "dist/bin/program.cjs",
  /** The program without the other commands. Scripts start it once for each of many files. */
  replay: "dist/bin/replay.cjs",
  cache: cachePath("dist/bin/replay.cjs"),
};

/** Small, and needed at every start. The other packages stay outside. */
const INLINED = { commander: "LICENSE", "fastest-levenshtein": "LICENSE.md" };

/** A plugin that puts other source in the place of the matching modules, but for the one called `kept`. */
const replacing = (filter, contents, kept) => ({
  name: "replacing",
  setup: ({ onLoad }) => onLoad({ filter }, ({ path }) => (basename(path) === kept ? undefined : { contents })),
});

/** Commander loads node:child_process, and with it the network modules, for external subcommands, which we have none of. */
const withoutSubprocesses = {
  name: "without subprocesses",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /node_modules.commander./.test(importer) ? { path, namespace: "unused" } : undefined,
    );
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

function bundle(entry, outfile, { plugins = [], notices = [] }) {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  return build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    external: ["./program.cjs", ...Object.keys(dependencies).filter((name) => !INLINED[name])],
    plugins: [withoutSubprocesses, ...plugins],
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 120,
    // `import()` would start the loader of ES modules.
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "bundleUrl" },
    banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename);' },
    footer: { js: notices.join("\n") },
    logLevel: "warning",
  });
}

/** V8 compiles only what runs, unless it is told otherwise. */
function writeCodeCache(path) {
  setFlagsFromString("--no-lazy");
  const script = compile(path);
  setFlagsFromString("--lazy");
  writeFileSync(cachePath(path), script.createCachedData());
}

export async function bundleCommand() {
  const notices = Object.entries(INLINED).map(
    ([name, file]) => `/* This file includes ${name}.\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}*/`,
  );
  const launcher = replacing(/program\.js$/, 'export { main } from "../../scripts/build/launcher.cjs";');
  const otherCommands = replacing(/cli.commands.\w+\.js$/, "", "replay.js");
  // V8 cannot tell a cache of older source that has the same length.
  rmSync(BUNDLES.cache, { force: true });
  await bundle("dist/cli/main.js", BUNDLES.main, { plugins: [launcher] });
  await bundle("dist/cli/program.js", BUNDLES.program, { notices });
  await bundle("dist/cli/program.js", BUNDLES.replay, { notices, plugins: [otherCommands] });
  chmodSync(BUNDLES.main, 0o755);
  writeCodeCache(BUNDLES.replay);
}
