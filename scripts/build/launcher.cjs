// In the bundle, this stands in for cli/program.js: it loads the file that the command line needs.
const { existsSync, readFileSync } = require("node:fs");
const { cachePath, compile } = require("./code-cache.cjs");

function loadWithCache(path) {
  const loaded = { exports: {} };
  const cache = existsSync(cachePath(path)) ? readFileSync(cachePath(path)) : undefined;
  compile(path, cache).runInThisContext()(loaded, require, path);
  return loaded.exports;
}

module.exports = process.argv[2] === "replay" ? loadWithCache(`${__dirname}/replay.cjs`) : require("./program.cjs");
