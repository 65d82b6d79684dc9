#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { packagePath } from "../model/package.js";

const { version } = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string };
const args = process.argv.slice(2);
if (args[0] === "--version") process.stdout.write(`${version}\n`);
else void import("./program.js").then(({ main }) => main(version, args));
