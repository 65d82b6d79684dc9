import { mkdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { codeOf } from "../model/errors.js";

/** Makes a folder and those above it. Node's own `recursive` loops for ever where a disk answers ENOENT, as /proc does. */
export function makeFolder(path: string, mode = 0o750): void {
  const isFolder = () => statSync(path, { throwIfNoEntry: false })?.isDirectory();
  if (isFolder()) return;
  if (dirname(path) !== path) makeFolder(dirname(path), mode);
  try {
    mkdirSync(path, mode);
  } catch (error) {
    // Another process may have been quicker.
    if (codeOf(error) !== "EEXIST" || !isFolder()) throw error;
  }
}
