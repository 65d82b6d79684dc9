import type { Command } from "commander";
import { likelyStateFolders } from "../../settings/state-folder.js";
import { resetCalibration } from "../../state/reset.js";
import { printable } from "../../text/printable.js";
import { addSettings } from "../options.js";

export function define(command: Command): void {
  const readSettings = addSettings(command, ["state"]);
  command
    .description(
      "Makes the running station, or a stopped one's state, forget its calibration. Use it after a change of antenna or cable. The spool and the archive stay, and the old state is kept as state.before-reset.json.",
    )
    .addHelpText("after", "\nExample:\n  sudo tecsonde reset")
    .action(async () => {
      const { state } = await readSettings();
      const outcome = await resetCalibration(state === undefined ? likelyStateFolders() : [state]);
      process.stdout.write(`${printable(outcome)}\n`);
    });
}
