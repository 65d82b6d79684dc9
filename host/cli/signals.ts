import { isatty } from "node:tty";

/** Aborts when the user or the system asks the process to stop. A command that calls this ends the process itself. */
export function stopSignal(): AbortController {
  const stop = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"]) process.on(name, () => stop.abort());
  // Node undoes what nohup does to SIGHUP. A process that writes to no terminal has no need to end with one.
  process.on("SIGHUP", isatty(1) || isatty(2) ? () => stop.abort() : () => {});
  return stop;
}
