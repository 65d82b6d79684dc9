// The command in a few files, which Node loads far sooner than hundreds of modules.
// What the source imports on demand is still loaded on demand, and packages stay outside.
import { rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

export async function bundleCommand() {
  rmSync("dist/bin", { recursive: true, force: true });
  await build({
    entryPoints: { main: "dist/host/cli/main.js", "batch-worker": "dist/host/batch/worker.js" },
    outdir: "dist/bin",
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20",
    // This also puts the contract's constants in place, which would otherwise be loaded from another chunk.
    minifySyntax: true,
    logLevel: "warning",
  });
  // Installed systemd units name this file.
  writeFileSync("dist/bin/tecsonde.cjs", '#!/usr/bin/env node\nimport("./main.js");\n', { mode: 0o755 });
}
