/** Aborts when the user or the system asks the process to stop. A command that calls this ends the process itself. */
export function stopSignal(): AbortController {
  const stop = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => stop.abort());
  return stop;
}
