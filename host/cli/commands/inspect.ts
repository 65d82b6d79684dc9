import type { Command } from "commander";
import { isOrbitKind } from "../../files/decoders.js";
import { openInputs } from "../../files/input.js";
import { inspect, refusal } from "../../inspect/inspect.js";
import type { Report } from "../../inspect/report.js";
import { reportText } from "../../inspect/table.js";
import { messageOf } from "../../model/errors.js";
import { openOrbits } from "../../pipeline/inputs.js";
import type { Settings } from "../../settings/table.js";
import { log } from "../log.js";
import { addSettings } from "../options.js";

const NARROWEST = 40;
const WIDEST = 120;

function tableWriter(): (report: Report) => string {
  const width = Math.min(Math.max(process.stdout.columns || WIDEST, NARROWEST), WIDEST);
  let count = 0;
  return (report) => (count++ > 0 ? `\n${"-".repeat(width)}\n` : "") + reportText(report, width);
}

/** A file that cannot be read does not keep the others from being inspected. */
async function inspectAll(paths: string[], settings: Settings, isJson = false): Promise<void> {
  const format = isJson ? (report: object): string => `${JSON.stringify(report)}\n` : tableWriter();
  const givenOrbits = await openOrbits(settings.nav);
  const fail = (message: string): void => {
    log.error(message);
    process.exitCode = 1;
  };
  for (const path of paths) {
    const inputs = await openInputs(path).catch((error) => {
      const verdict = refusal(path, error);
      if (isJson) process.stdout.write(`${JSON.stringify({ file: path, damage: [], advice: [], verdict })}\n`);
      fail(messageOf(error));
      return [];
    });
    const orbitFiles = [...givenOrbits, ...inputs.filter(({ kind }) => isOrbitKind(kind))];
    for (const input of inputs) {
      const report = await inspect(input, { ...settings, orbitFiles });
      process.stdout.write(format(report));
      if (!report.verdict.readable) fail(`${report.file}: ${report.verdict.message}`);
    }
  }
}

export function define(command: Command): void {
  command
    .description("Says what each file holds, whether TEC can come of it, and what to change if not.")
    .argument("<FILE...>", "captures, RINEX, SP3 or bias files, packed or not; - is standard input")
    .option("--json", "write one JSON object a line for each file")
    .addHelpText(
      "after",
      "\nExamples:\n  tecsonde inspect capture.ubx\n  tecsonde inspect day.crx.gz --nav orbits.rnx.gz --json | jq .pairs",
    );
  const readSettings = addSettings(command, ["nav", "position", "near", "maskDeg"]);
  command.action(async (paths: string[], { json }: { json?: boolean }) =>
    inspectAll(paths, await readSettings(), json),
  );
}
