// V8's bytecode of a bundle, made by the build. With another Node there is none, and the bundle is compiled as usual.
const { readFileSync } = require("node:fs");
const { Script } = require("node:vm");

exports.cachePath = (bundle) => `${bundle}.${process.version}-${process.platform}-${process.arch}.cache`;

/** A CommonJS file as a function. V8 ignores a cache that was made with other flags. */
exports.compile = (bundle, cachedData) =>
  new Script(`(function (module, require, __filename) {${readFileSync(bundle, "utf8")}\n})`, {
    filename: bundle,
    cachedData,
  });
