// The files in and below the paths that a user gave.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../model/errors.js";
import { describeFileError } from "../storage/errors.js";

const MOST_FILES = 2_000_000;

/** Links are followed, and each file counts once. Hidden names are passed over, and so is `excluded`, a folder. */
export function walk(paths: readonly string[], excluded: string, onFault: (message: string) => void): string[] {
  const files: string[] = [];
  const identityOf = ({ dev, ino }: { dev: bigint; ino: bigint }): string => `${dev} ${ino}`;
  const output = identityOf(statSync(excluded, { bigint: true }));
  const seen = new Set<string>();
  const visit = (path: string, given: boolean): void => {
    try {
      const found = statSync(path, { bigint: true });
      const identity = identityOf(found);
      if (seen.has(identity) || (identity === output && !given)) return;
      seen.add(identity);
      if (found.isFile()) files.push(path);
      else if (found.isDirectory()) {
        for (const name of readdirSync(path).sort()) if (!name.startsWith(".")) visit(join(path, name), false);
      } else if (given) throw new Error("it is neither a file nor a folder");
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (given) throw new InputError(`cannot read ${path}: ${describeFileError(error)}`);
      onFault(`cannot read ${path}: ${describeFileError(error)}`);
    }
    if (files.length > MOST_FILES)
      throw new InputError(`there are more than ${MOST_FILES} files; give a year at a time`);
  };
  for (const path of paths) visit(path, true);
  return files;
}
