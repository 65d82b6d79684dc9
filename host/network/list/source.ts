// What a `source` cell means.
import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { UsageError } from "../../model/errors.js";
import { parseAddress } from "../../sources/address.js";

export interface Source {
  /** `receiver` is whatever `run` takes: a serial device, TCP or NTRIP. */
  readonly kind: "file" | "receiver" | "mqtt";
  /** A path or a URL, which may hold a password. */
  readonly address: string;
}

function pathOf(cell: string, folder: string): string {
  if (cell === "-" || isAbsolute(cell)) return cell;
  if (cell.startsWith("~/")) return join(homedir(), cell.slice(2));
  const path = join(folder, cell);
  // The list may have been written on Windows.
  return existsSync(path) ? path : join(folder, cell.replaceAll("\\", "/"));
}

/** A device that is not plugged in yet is waited for, as `run` does. */
function isDevice(path: string): boolean {
  return existsSync(path) ? statSync(path).isCharacterDevice() : /^\/dev\/(?!shm\/)/.test(path);
}

/** Files are relative to `folder`. `place` begins each message. */
export function sourceOf(cell: string, folder: string, place: string): Source {
  if (cell === "") throw new UsageError(`${place}: the source is empty; give a file, a serial device or a URL`);
  if (/^(?:mqtts?|wss?):\/\//i.test(cell)) return { kind: "mqtt", address: cell };
  const path = pathOf(cell, folder);
  if (existsSync(path) || isDevice(path)) return { kind: isDevice(path) ? "receiver" : "file", address: path };
  try {
    return parseAddress(cell).kind === "serial" ? { kind: "file", address: path } : { kind: "receiver", address: cell };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new UsageError(`${place}: a source that is no file or mqtt://host/tecsonde/NAME/raw ${error.message}`);
  }
}
