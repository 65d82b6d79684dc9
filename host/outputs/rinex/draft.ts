import { closeSync, mkdirSync, openSync, readSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../model/errors.js";
import { describeFileError } from "../../storage/errors.js";

const BUFFER_BYTES = 1 << 18;

/** A file whose header is written last. It appears whole or not at all. */
export class Draft {
  private readonly temporary: string;
  private readonly body: number;
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private filled = 0;

  constructor(readonly path: string) {
    this.temporary = join(dirname(path), `.${basename(path)}.${process.pid}`);
    this.body = this.guarded(() => {
      mkdirSync(dirname(path), { recursive: true });
      return openSync(this.temporary, "wx+");
    });
    // The open file lives on without a name, and takes no room once the process has gone, however it goes.
    rmSync(this.temporary);
  }

  write(text: string | Uint8Array): void {
    if (this.filled + text.length > BUFFER_BYTES) this.flush();
    if (typeof text === "string") this.buffer.write(text, this.filled, "latin1");
    else this.buffer.set(text, this.filled);
    this.filled += text.length;
  }

  publish(header: string, path: string): void {
    this.flush();
    this.guarded(() => {
      const file = openSync(this.temporary, "wx");
      try {
        writeFileSync(file, header);
        for (let at = 0, count = 1; count > 0; at += count) {
          count = readSync(this.body, this.buffer, 0, BUFFER_BYTES, at);
          writeFileSync(file, this.buffer.subarray(0, count));
        }
      } finally {
        closeSync(file);
      }
      renameSync(this.temporary, path);
    });
  }

  close(): void {
    closeSync(this.body);
    rmSync(this.temporary, { force: true });
  }

  private flush(): void {
    this.guarded(() => writeFileSync(this.body, this.buffer.subarray(0, this.filled)));
    this.filled = 0;
  }

  private guarded<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      throw new InputError(
        `cannot write ${this.path}: ${describeFileError(error)}; choose another place with --output`,
      );
    }
  }
}
