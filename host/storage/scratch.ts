// A temporary file for what would not fit in memory. It has no name, so it goes with the process, however that ends.
import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../model/errors.js";
import { describeFileError } from "./errors.js";

/** A block's length stands before and after it, so that blocks can be read both ways. */
const LENGTH_BYTES = 8;

/** No fault of the input that was being read. */
export class ScratchError extends InputError {}

function explained<Result>(step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    const advice = "Set TMPDIR to a folder with room";
    throw new ScratchError(`cannot use a temporary file in ${tmpdir()}: ${describeFileError(error)}. ${advice}`);
  }
}

export class ScratchFile {
  private readonly descriptor = explained(() => {
    const path = join(tmpdir(), `tecsonde-${randomUUID()}`);
    const descriptor = openSync(path, "wx+", 0o600);
    unlinkSync(path);
    return descriptor;
  });
  private size = 0;
  private readonly lengths = new Float64Array(1);
  private buffer = new Uint8Array(0);
  private closed = false;

  /** Returns the block's place, for `blockAt`. */
  append(block: ArrayBufferView): number {
    const place = this.size;
    this.lengths[0] = block.byteLength;
    for (const part of [this.lengths, block, this.lengths]) this.write(part);
    return place;
  }

  /** A block starts a buffer, and is valid until the next is read. */
  blockAt(place: number): Uint8Array {
    const length = this.lengthAt(place);
    if (this.buffer.length < length) this.buffer = new Uint8Array(8 * Math.ceil(length / 4));
    explained(() => readSync(this.descriptor, this.buffer, 0, length, place + LENGTH_BYTES));
    return this.buffer.subarray(0, length);
  }

  *forward(): Generator<Uint8Array> {
    for (let place = 0; place < this.size; ) {
      const block = this.blockAt(place);
      place += block.length + 2 * LENGTH_BYTES;
      yield block;
    }
  }

  *backward(): Generator<Uint8Array> {
    for (let place = this.size; place > 0; ) {
      place -= this.lengthAt(place - LENGTH_BYTES) + 2 * LENGTH_BYTES;
      yield this.blockAt(place);
    }
  }

  close(): void {
    if (!this.closed) closeSync(this.descriptor);
    this.closed = true;
  }

  private lengthAt(place: number): number {
    explained(() => readSync(this.descriptor, this.lengths, 0, LENGTH_BYTES, place));
    return this.lengths[0];
  }

  private write({ buffer, byteOffset, byteLength }: ArrayBufferView): void {
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    for (let done = 0; done < byteLength; ) {
      done += explained(() => writeSync(this.descriptor, bytes, done, byteLength - done, this.size + done));
    }
    this.size += byteLength;
  }
}

export function doublesOf(block: Uint8Array): Float64Array {
  return new Float64Array(block.buffer, block.byteOffset, block.length / 8);
}
