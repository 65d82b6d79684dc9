#!/usr/bin/env node
import { readFileSync } from "node:fs";

const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")) as {
  version: string;
};
const args = process.argv.slice(2);
if (args[0] === "--version") process.stdout.write(`${version}\n`);
else await (await import("./program.js")).main(version, args);
