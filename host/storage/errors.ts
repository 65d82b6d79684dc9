import { codeOf, messageOf } from "../model/errors.js";

const CAUSES: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file has reached the largest size allowed",
  EROFS: "the disk is read-only",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EIO: "the disk reports errors",
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a file is in the place of a folder",
  EEXIST: "a file is in the place of a folder",
  EISDIR: "a folder is in the place of the file",
};

export function describeFileError(error: unknown): string {
  return CAUSES[codeOf(error) ?? ""] ?? messageOf(error);
}

/** The disk is too full for a part that must leave room for others. */
export class DiskLowError extends Error {}

/** Turns what an unattended part has to report into an `event` record of this kind, and a line of the log. */
export type ReportEvent = (kind: string, message: string) => void;

/** Tells of trouble with writing when it begins, changes and ends, and not at every failed write. */
export class WriteTrouble {
  /** What is wrong now. */
  problem?: string;

  constructor(
    private readonly what: string,
    private readonly report: ReportEvent,
    private readonly subject = "disk",
  ) {}

  failed(error: unknown): void {
    const problem = `cannot write ${this.what}: ${describeFileError(error)}`;
    if (problem === this.problem) return;
    this.problem = problem;
    const isFull = error instanceof DiskLowError || ["ENOSPC", "EDQUOT"].includes(codeOf(error) ?? "");
    this.report(isFull ? "disk full" : `${this.subject} error`, problem);
  }

  succeeded(): void {
    if (this.problem === undefined) return;
    this.problem = undefined;
    this.report(`${this.subject} ok`, `writing ${this.what} again`);
  }
}
