// Plain data that must outlive the process: versioned, checksummed, replaced by rename, with a last good copy.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { codeOf, InputError, UsageError } from "../model/errors.js";
import { syncToDisk } from "../storage/append.js";
import { describeFileError, type ReportEvent, WriteTrouble } from "../storage/errors.js";
import { makeFolder } from "../storage/folder.js";

interface Envelope {
  format: string;
  version: number;
  sha256: string;
  data: unknown;
}

const digest = (json: string): string => createHash("sha256").update(json).digest("hex");

async function writeDurably(path: string, text: string): Promise<void> {
  const file = await open(path, "w", 0o640);
  try {
    await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}

export class StateFile {
  readonly path: string;
  readonly trouble: WriteTrouble;
  private readonly previousPath: string;
  private readonly retiredPath: string;
  private readonly format: string;
  /** Only a file that is known to be good may become the last good copy. */
  private currentIsGood = false;
  private saving = Promise.resolve(true);
  /** Only the newest waits for a slow disk. */
  private nextText?: string;

  constructor(
    private readonly folder: string,
    name: string,
    private readonly version: number,
    private readonly report: ReportEvent,
  ) {
    this.path = join(folder, `${name}.json`);
    this.previousPath = join(folder, `${name}.previous.json`);
    this.retiredPath = join(folder, `${name}.before-reset.json`);
    this.format = `tecsonde-${name}`;
    this.trouble = new WriteTrouble(this.path, report);
  }

  /**
   * Hands the newest good copy to `use`, which may throw to reject it, and returns whether there was one.
   * Throws a UsageError for a file of a newer format, which must not be overwritten.
   */
  load(use: (data: unknown, version: number) => void): boolean {
    const faults: string[] = [];
    for (const path of [this.path, this.previousPath]) {
      try {
        const { data, version } = this.read(path);
        use(data, version);
        this.currentIsGood = path === this.path;
        if (faults.length > 0) this.report("damage", `${faults[0]}; using the last good copy`);
        return true;
      } catch (error) {
        if (error instanceof UsageError) throw error;
        if (codeOf(error) !== "ENOENT") faults.push(`cannot use ${path}: ${describeFileError(error)}`);
      }
    }
    if (faults.length > 0) this.report("damage", `${faults[0]}; starting without it`);
    return false;
  }

  /** Resolves to whether it was written. A failure is reported, and leaves the earlier copies as they were. */
  save(data: unknown): Promise<boolean> {
    if (this.nextText === undefined) this.saving = this.saving.then(() => this.writeNext());
    this.nextText = this.encode(data);
    return this.saving;
  }

  /** Leaves nothing for `load` to find. The newest copy is kept under another name, so that this can be undone. */
  retire(): Promise<void> {
    const retiring = this.saving.then(async () => {
      this.currentIsGood = false;
      for (const path of [this.previousPath, this.path]) {
        await rename(path, this.retiredPath).catch((error) => {
          if (codeOf(error) !== "ENOENT") throw new InputError(`cannot remove ${path}: ${describeFileError(error)}`);
        });
      }
      await syncToDisk(this.folder);
    });
    this.saving = retiring.then(
      () => true,
      () => false,
    );
    return retiring;
  }

  /** The text of a file that holds this data. */
  encode(data: unknown): string {
    const json = JSON.stringify(data);
    return `{"format":"${this.format}","version":${this.version},"sha256":"${digest(json)}","data":${json}}\n`;
  }

  private read(path: string): Envelope {
    const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
    let envelope: Partial<Envelope> | null;
    try {
      envelope = JSON.parse(text);
    } catch {
      throw new Error("it is cut short or damaged");
    }
    const { format, version, sha256, data } = envelope ?? {};
    if (format !== this.format || typeof version !== "number") throw new Error(`it is no ${this.format} file`);
    if (version > this.version) {
      throw new UsageError(
        `${path} has format ${version}, from a newer tecsonde (this one reads up to ${this.version}): ` +
          "upgrade tecsonde, or give another --state folder",
      );
    }
    if (sha256 !== digest(JSON.stringify(data ?? null))) throw new Error("its checksum is wrong");
    return { format, version, sha256, data };
  }

  private async writeNext(): Promise<boolean> {
    const text = this.nextText ?? "";
    this.nextText = undefined;
    const temporary = `${this.path}.new`;
    try {
      makeFolder(this.folder);
      await writeDurably(temporary, text);
      if (this.currentIsGood) await rename(this.path, this.previousPath).catch(() => {});
      await rename(temporary, this.path);
      this.currentIsGood = true;
      // A rename survives a power cut only once its folder is synced.
      await syncToDisk(this.folder);
      this.trouble.succeeded();
      return true;
    } catch (error) {
      await rm(temporary, { force: true }).catch(() => {});
      this.trouble.failed(error);
      return false;
    }
  }
}
