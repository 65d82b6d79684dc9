// The built command as a process that runs beside the test, and a receiver's stream to give it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { simulate } from "../../dist/host/simulator/simulate.js";
import { askStation } from "../../dist/host/state/ask.js";
import { BIN, parseLines } from "./environment.js";
import { until } from "./until.js";

/** Starts the command, and kills it when the test ends. `prefix` is a command that runs it. */
export function launch(t, args, { prefix = [], ...options } = {}) {
  const [program, ...rest] = [...prefix, process.execPath, BIN, ...args.map(String)];
  const child = spawn(program, rest, options);
  const exited = once(child, "exit");
  const running = {
    child,
    stdout: "",
    stderr: "",
    /** Resolves to the exit status, once the output is complete. */
    ended: once(child, "close").then(([status]) => status),
    records: () => parseLines(running.stdout.slice(0, running.stdout.lastIndexOf("\n") + 1)),
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return running.ended;
    },
  };
  for (const name of ["stdout", "stderr"]) {
    child[name]?.setEncoding("utf8").on("data", (text) => {
      running[name] += text;
    });
  }
  t.teardown(() => child.kill("SIGKILL") && exited);
  return running;
}

/** Runs the command to its end without blocking the test's own servers. */
export async function complete(t, args, options) {
  const running = launch(t, args, options);
  return Object.assign(running, { status: await running.ended });
}

/** `run` as the station "roof", with its receiver's settings left alone. */
export function startRun(t, source, state, args = [], options = {}) {
  const running = launch(t, ["run", source, "--no-configure", "--station", "roof", "--state", state, ...args], options);
  /** Waits until the station's status meets a condition, and returns it. */
  const reaches = (condition) =>
    until(async () => {
      const status = await askStation([state]);
      return typeof status === "object" && condition(status) && status;
    }, String(condition));
  return Object.assign(running, { reaches });
}

/** A simulated receiver's stream, handed out by the epoch. `all` is what was taken so far. */
export function epochSupply(settings) {
  const epochs = simulate({ durationS: 86400, ...settings }, { eachEpoch: true });
  const taken = [];
  return {
    take(count) {
      taken.push(Buffer.concat(Array.from({ length: count }, () => epochs.next().value.bytes)));
      return taken.at(-1);
    },
    all: () => Buffer.concat(taken),
  };
}
