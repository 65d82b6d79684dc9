// The archive's folder: its format version and its room on the disk.
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DiskLowError, type ReportEvent, WriteTrouble } from "../../storage/errors.js";
import { makeFolder } from "../../storage/folder.js";
import { freeBytes } from "../../storage/space.js";
import { sizeText } from "../../text/quantities.js";
import { ARCHIVE_NAME } from "./series.js";

export interface FolderOptions {
  folder: string;
  archiveMinFreeBytes: number;
  /** This much of the newest files is never removed. */
  archiveFloorBytes?: number;
  report: ReportEvent;
}

interface ArchiveFile {
  name: string;
  bytes: number;
}

const VERSION = 1;
/** A shortage that the station's own writing does not explain must last this long before it costs any file. */
const SHORTAGE_MS = 600_000;
/** The spool and the state grow along with the archive, so it may remove this many times what it has written. */
const CREDIT_PER_BYTE = 4;
const MOST_CREDIT_BYTES = 16e6;

const sum = (files: readonly ArchiveFile[]): number => files.reduce((total, { bytes }) => total + bytes, 0);

export class ArchiveFolder {
  readonly trouble: WriteTrouble;
  /** The largest shortage that is made up at once. */
  private creditBytes = MOST_CREDIT_BYTES;
  private shortSince?: number;
  /** Removing files was found to be in vain. */
  private isHopeless = false;

  constructor(
    private readonly options: FolderOptions,
    private readonly measureFree: (folder: string) => number = freeBytes,
  ) {
    this.trouble = new WriteTrouble("the archive", options.report);
  }

  /** Readies the folder for a write. Throws where it cannot. */
  prepare(): void {
    const { folder, archiveMinFreeBytes } = this.options;
    makeFolder(folder);
    const path = join(folder, "FORMAT");
    const version = Number(/^tecsonde-archive (\d+)\n/.exec(existsSync(path) ? readFileSync(path, "latin1") : "")?.[1]);
    if (version > VERSION) throw new Error(`it has format ${version}, from a newer tecsonde`);
    if (!this.makeRoom()) {
      const limit = sizeText(archiveMinFreeBytes);
      throw new DiskLowError(`the disk is full, with less free than the ${limit} of --archive-min-free`);
    }
    if (version !== VERSION) writeFileSync(path, `tecsonde-archive ${VERSION}\n`);
  }

  wrote(bytes: number): void {
    this.creditBytes = Math.min(this.creditBytes + CREDIT_PER_BYTE * bytes, MOST_CREDIT_BYTES);
  }

  /** Returns whether the archive may grow. While it waits out a shortage, it may use half the reserve. */
  private makeRoom(): boolean {
    const { folder, archiveMinFreeBytes } = this.options;
    const missingBytes = archiveMinFreeBytes - this.measureFree(folder);
    if (missingBytes > 0) {
      this.shortSince ??= performance.now();
      const hasLasted = performance.now() - this.shortSince >= SHORTAGE_MS;
      const isOwn = missingBytes <= this.creditBytes && !this.isHopeless;
      if (!hasLasted && !isOwn) return !this.isHopeless && missingBytes <= archiveMinFreeBytes / 2;
      this.shortSince = performance.now();
      this.isHopeless = !this.prune(missingBytes);
      if (this.isHopeless) return false;
    }
    this.shortSince = undefined;
    this.isHopeless = false;
    return true;
  }

  /** Removes the oldest files that make up this much, or none at all if they cannot. */
  private prune(missingBytes: number): boolean {
    const { folder, archiveMinFreeBytes, report } = this.options;
    let chosenBytes = 0;
    const chosen = this.removableFiles().filter(({ bytes }) => {
      if (chosenBytes >= missingBytes) return false;
      chosenBytes += bytes;
      return true;
    });
    if (chosenBytes < missingBytes) return false;
    const removed: ArchiveFile[] = [];
    try {
      for (const file of chosen) {
        rmSync(join(folder, file.name), { force: true });
        removed.push(file);
      }
    } finally {
      this.creditBytes = Math.max(this.creditBytes - sum(removed), 0);
      const [first, last] = [removed[0]?.name, removed.at(-1)?.name];
      const names = first === last ? `file ${first}` : `files ${first} to ${last}`;
      const reason = `to keep ${sizeText(archiveMinFreeBytes)} free`;
      if (first) report("archive pruned", `removed the oldest archive ${names} (${sizeText(sum(removed))}), ${reason}`);
    }
    return true;
  }

  /** Oldest first, without the floor and without the files that may be open. */
  private removableFiles(): ArchiveFile[] {
    const { folder, archiveFloorBytes = 0 } = this.options;
    const names = readdirSync(folder)
      .filter((name) => ARCHIVE_NAME.test(name))
      .sort();
    const files = names.map((name) => {
      const stats = statSync(join(folder, name), { throwIfNoEntry: false });
      // A file with a second link, as from a backup, frees nothing.
      return { name, bytes: stats?.size ?? 0, frees: stats?.nlink === 1 };
    });
    const open = ["raw.gz", "jsonl.gz"].map((kind) => names.findLast((name) => name.endsWith(kind)));
    let newerBytes = sum(files);
    return files.filter(({ name, bytes, frees }) => {
      newerBytes -= bytes;
      return frees && newerBytes >= archiveFloorBytes && !open.includes(name);
    });
  }
}
