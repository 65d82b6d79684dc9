// Finds the command, runs it, and turns what it throws into a message and an exit status.
import { Command, CommanderError } from "commander";
import { codeOf, messageOf, UsageError } from "../model/errors.js";
import { printable, withoutSecrets } from "../text/printable.js";
import { log } from "./log.js";

/** Each file in commands/ exports this. It adds arguments, options, an example and an action to its command. */
interface CommandModule {
  define(command: Command): void;
}

const COMMANDS: Record<string, string> = {
  run: "run the station on a live receiver",
  replay: "run the same pipeline on logged files",
  batch: "turn folders of many stations and days into one file for each",
  simulate: "write a simulated receiver's byte stream",
  status: "ask the running station how it is",
  reset: "make the station forget its calibration",
  inspect: "say what a file holds and whether TEC can come of it",
  convert: "write captures as RINEX 3",
  plot: "draw records as an SVG figure or a web page",
  network: "fix integers, image the ionosphere and position rovers with several stations",
  setup: "write the configuration, systemd unit and udev rule for a board",
};

function fail(error: unknown): never {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  // The reader has had enough, as in `tecsonde replay FILE | head`.
  if (codeOf(error) === "EPIPE") process.exit(0);
  log.error(messageOf(error));
  if (process.env.TECSONDE_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
  process.exit(error instanceof UsageError ? 2 : 1);
}

export async function main(version: string, args: string[]): Promise<void> {
  process.on("uncaughtException", fail);
  const program = new Command("tecsonde")
    .description("Calibrated ionospheric total electron content from GNSS receivers.")
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (text, write) => write(withoutSecrets(text).split("\n").map(printable).join("\n")),
    })
    .addHelpText("after", "\nExample:\n  tecsonde simulate --duration 10m | tecsonde replay -");
  const wanted = args[0] === "help" ? args[1] : args[0];
  try {
    for (const [name, summary] of Object.entries(COMMANDS)) {
      const command = program.command(name).summary(summary);
      // Only the wanted command is loaded: start-up time counts on a Pi.
      if (name === wanted) ((await import(`./commands/${name}.js`)) as CommandModule).define(command);
    }
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    fail(error);
  }
}
