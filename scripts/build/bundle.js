// The command as two CommonJS files, which Node loads far sooner than a hundred ES modules. What the source imports
// on demand is still evaluated on demand, and packages stay outside.
import { chmodSync } from "node:fs";
import { build } from "esbuild";

export const BUNDLES = { main: "dist/bin/tecsonde.cjs", program: "dist/bin/program.cjs" };

const COMMON = {
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20",
  packages: "external",
  minifySyntax: true,
  // `import()` would start the loader of ES modules.
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename);' },
  logLevel: "warning",
};

/** So that --version reads none of it. */
const programApart = {
  name: "program apart",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/program\.js$/ }, () => ({ path: "./program.cjs", external: true })),
};

export async function bundleCommand() {
  await build({ ...COMMON, entryPoints: ["dist/cli/program.js"], outfile: BUNDLES.program });
  await build({ ...COMMON, entryPoints: ["dist/cli/main.js"], outfile: BUNDLES.main, plugins: [programApart] });
  chmodSync(BUNDLES.main, 0o755);
}
