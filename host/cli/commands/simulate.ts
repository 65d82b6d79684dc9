import { resolve } from "node:path";
import type { Command } from "commander";
import { UsageError } from "../../model/errors.js";
import { log } from "../log.js";
import { addSimulationOptions, checkScenario, type Request, requestOf } from "../simulation/options.js";
import { writeStation } from "../simulation/write.js";

const EXAMPLES = `
Examples:
  tecsonde simulate | tecsonde replay -
  tecsonde simulate --receiver septentrio --duration 6h --truth truth.jsonl > day.sbf
  tecsonde simulate --stations list.csv --storm --duration 3h --rate 1/30 --output storm`;

async function run({ scenario, stations, truth, speed, ...request }: Request): Promise<void> {
  const output = request.output === "-" ? undefined : request.output;
  if (stations !== undefined) {
    if (output === undefined) throw new UsageError("--stations writes several files; give --output a folder.");
    const { writeNetwork } = await import("../simulation/network.js");
    return log.info(`next: tecsonde network ${await writeNetwork(stations, scenario, output)}`);
  }
  if (truth === "-" || (truth && output && resolve(truth) === resolve(output))) {
    throw new UsageError("--truth needs a file of its own.");
  }
  if (output === undefined && process.stdout.isTTY) {
    throw new UsageError(
      "the stream is binary; pipe it, as in `tecsonde simulate | tecsonde replay -`, or give --output.",
    );
  }
  await writeStation(checkScenario(scenario), { output, truth, speed });
}

export function define(command: Command): void {
  command.description("Write the byte stream of a simulated u-blox or Septentrio receiver, and the truth beside it.");
  addSimulationOptions(command);
  command.addHelpText("after", EXAMPLES).action((typed) => run(requestOf(typed)));
}
