// One kind of archive file. Each batch is a gzip member of its own, so a file is whole after every write.
import { constants } from "node:fs";
import { type FileHandle, open, rm } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { codeOf } from "../../model/errors.js";

/** The time of the file's first epoch, a count that keeps equal times apart, and the kind. */
export const ARCHIVE_NAME = /^\d{8}T\d{6}Z-\d{3,}\.(raw|jsonl|state\.json)\.gz$/;

const compress = promisify(gzip);

export class Series {
  /** The file that is being written. */
  name?: string;
  private bytes = 0;

  constructor(
    private readonly folder: string,
    private readonly extension: string,
  ) {}

  /** `stamp` names the file, should a new one be needed. */
  async append(data: Uint8Array | string, stamp: string): Promise<void> {
    if (data.length === 0) return;
    const member = await compress(data);
    const file = (await this.reopen()) ?? (await this.create(stamp));
    try {
      await file.writeFile(member);
      this.bytes += member.length;
    } catch (error) {
      // Half a member would hide every later one.
      await (this.bytes > 0 ? file.truncate(this.bytes) : rm(join(this.folder, this.name ?? ""))).catch(() => {});
      this.name = undefined;
      throw error;
    } finally {
      await file.close();
    }
  }

  /** Puts the file safely on the disk. The next batch begins another. */
  async finish(): Promise<void> {
    const file = await this.reopen();
    this.name = undefined;
    await file?.datasync().finally(() => file.close());
  }

  /** Undefined also where someone has moved the file away. */
  private async reopen(): Promise<FileHandle | undefined> {
    if (this.name === undefined) return undefined;
    try {
      return await open(join(this.folder, this.name), constants.O_WRONLY | constants.O_APPEND);
    } catch (error) {
      this.name = undefined;
      if (codeOf(error) !== "ENOENT") throw error;
      return undefined;
    }
  }

  private async create(stamp: string): Promise<FileHandle> {
    for (let count = 0; ; count++) {
      const name = `${stamp}-${String(count).padStart(3, "0")}.${this.extension}.gz`;
      try {
        const file = await open(join(this.folder, name), "wx", 0o640);
        this.name = name;
        this.bytes = 0;
        return file;
      } catch (error) {
        if (codeOf(error) !== "EEXIST") throw error;
      }
    }
  }
}
