// One kind of archive file. Each batch is a gzip member of its own, so a file is whole after every write.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { codeOf } from "../../model/errors.js";
import { appendBytes, syncToDisk } from "../../storage/append.js";

/** The time at which the file begins, a count that keeps equal times apart, and the kind. */
export const ARCHIVE_NAME = /^\d{8}T\d{6}Z-\d{3,}\.(raw|jsonl|state\.json)\.gz$/;

export class Series {
  /** The file that is being written. */
  private name?: string;
  /** The batch so far is this many bytes of `batch`. */
  batchBytes = 0;
  private batch = Buffer.allocUnsafeSlow(0);
  private fileBytes = 0;

  constructor(
    private readonly folder: string,
    private readonly extension: string,
  ) {}

  add(bytes: Uint8Array): void {
    const end = this.batchBytes + bytes.length;
    if (end > this.batch.length) {
      const larger = Buffer.allocUnsafeSlow(2 * end);
      this.batch.copy(larger, 0, 0, this.batchBytes);
      this.batch = larger;
    }
    this.batch.set(bytes, this.batchBytes);
    this.batchBytes = end;
  }

  /** Writes the batch, and returns its size on the disk. `stamp` names the file, should a new one be needed. */
  store(stamp: string): number {
    if (this.batchBytes === 0) return 0;
    const member = gzipSync(this.batch.subarray(0, this.batchBytes), { level: 4 });
    if (!this.extend(member)) this.create(stamp, member);
    this.fileBytes += member.length;
    this.batchBytes = 0;
    return member.length;
  }

  /** Resolves when the file is safely on the disk. The next batch begins another. */
  async finish(): Promise<void> {
    const { name } = this;
    this.name = undefined;
    if (name !== undefined) await syncToDisk(join(this.folder, name));
  }

  /** False where there is no file yet, or someone has moved it away. */
  private extend(member: Buffer): boolean {
    if (this.name === undefined) return false;
    try {
      appendBytes(join(this.folder, this.name), this.fileBytes, member);
      return true;
    } catch (error) {
      this.name = undefined;
      if (codeOf(error) !== "ENOENT") throw error;
      return false;
    }
  }

  private create(stamp: string, member: Buffer): void {
    this.fileBytes = 0;
    for (let count = 0; this.name === undefined; count++) {
      const name = `${stamp}-${String(count).padStart(3, "0")}.${this.extension}.gz`;
      try {
        appendBytes(join(this.folder, name), 0, member);
        this.name = name;
      } catch (error) {
        if (codeOf(error) !== "EEXIST") throw error;
      }
    }
  }
}
