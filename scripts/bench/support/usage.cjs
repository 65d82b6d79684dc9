// Preloaded into a measured process: writes what it used to descriptor 3 as it ends.
const { writeSync } = require("node:fs");

process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));
