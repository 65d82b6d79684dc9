import { packageVersion } from "../platform/package.js";

const version = packageVersion();
const args = process.argv.slice(2);
if (args[0] === "--version") process.stdout.write(`${version}\n`);
else void import("./program.js").then(({ main }) => main(version, args));
