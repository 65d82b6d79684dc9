import { closeSync, openSync, readSync } from "node:fs";
import { decodeSmallText } from "../files/text.js";
import { codeOf, messageOf, UsageError } from "../model/errors.js";

const LIMIT_BYTES = 1_000_000;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "this user may not read it",
};

/** Reads a file that a setting names, such as a configuration, a password or a certificate. Pipes work too. */
export function readSmallFile(path: string, place: string): Uint8Array {
  const bytes = Buffer.allocUnsafe(LIMIT_BYTES + 1);
  let length = 0;
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    for (let count = 1; count > 0 && length < bytes.length; length += count) {
      count = readSync(file, bytes, length, bytes.length - length, null);
    }
  } catch (error) {
    throw new UsageError(`${place}: cannot read ${path}: ${CAUSES[codeOf(error) ?? ""] ?? messageOf(error)}.`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
  if (length > LIMIT_BYTES) throw new UsageError(`${place}: ${path} is over 1 MB, so it cannot be the right file.`);
  return bytes.subarray(0, length);
}

/** With line feeds, and without the end mark of DOS. */
export function readSmallText(path: string, place: string): string {
  const text = decodeSmallText(readSmallFile(path, place), path, true);
  return text.replace(/\r\n?/g, "\n").replaceAll("\x1a", "");
}
