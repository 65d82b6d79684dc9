import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { isTerminal, Screen, standardDisplay } from "../../console/screen.js";
import { type Answer, render } from "../../console/view.js";
import { likelyStateFolders } from "../../settings/state-folder.js";
import { askStation } from "../../state/ask.js";
import { log } from "../log.js";
import { addSettings } from "../options.js";
import { stopSignal } from "../signals.js";

const REFRESH_MS = 1_000;

async function ask(folders: string[]): Promise<Answer> {
  const status = await askStation(folders);
  return typeof status === "string" ? { healthy: false, problem: status } : status;
}

function print(answer: Answer, json: boolean): void {
  if (json) process.stdout.write(`${JSON.stringify(answer)}\n`);
  if (!("station" in answer)) log.error(answer.problem);
  else if (!json) process.stdout.write(`${render(answer, standardDisplay()).join("\n")}\n`);
}

/** Returns the last answer. It goes on while the station restarts. */
async function watch(folders: string[], json: boolean): Promise<Answer> {
  const stop = stopSignal();
  const screen = !json && isTerminal() ? new Screen(() => stop.abort()) : undefined;
  for (;;) {
    const answer = await ask(folders);
    if (screen) screen.show(answer);
    else if (!process.stdout.writableNeedDrain) print(answer, json);
    await sleep(REFRESH_MS, undefined, { signal: stop.signal }).catch(() => {});
    if (!stop.signal.aborted) continue;
    screen?.close();
    return answer;
  }
}

export function define(command: Command): void {
  const readSettings = addSettings(command, ["state"]);
  command
    .description("Ask the running station how it is. The exit status is 0 only while calibrated TEC is flowing.")
    .option("--watch", "keep the view up to date, with satellites and a sky plot; q ends it")
    .option("--json", "print the status as one line of JSON")
    .addHelpText("after", "\nExamples:\n  tecsonde status --watch\n  tecsonde status --json | jq .broker.backlogBytes")
    .action(async ({ watch: watching, json = false }: { watch?: boolean; json?: boolean }) => {
      const { state } = await readSettings();
      const folders = state === undefined ? likelyStateFolders() : [state];
      const answer = await (watching ? watch(folders, json) : ask(folders));
      if (!watching) print(answer, json);
      process.exitCode = answer.healthy ? 0 : 1;
    });
}
