// Everything that is not a record goes to standard error, through here.
import { printable, withoutSecrets } from "../text/printable.js";

function write(prefix: string, message: string): void {
  // On a terminal the line may hold a progress bar.
  const clear = process.stderr.isTTY ? "\r\x1b[K" : "";
  process.stderr.write(`${clear}tecsonde: ${prefix}${printable(withoutSecrets(message))}\n`);
}

export const log = {
  info: (message: string): void => write("", message),
  warn: (message: string): void => write("warning: ", message),
  error: (message: string): void => write("error: ", message),
};
