import type { Notice } from "../model/decoder.js";
import { counted } from "../text/lists.js";

const MOST_REMEMBERED = 1000;

/** Passes notices on with their file's name. Advice that holds for many files is given for the first alone. */
export class FileNotices {
  /** By message: the file that it was given for. */
  private readonly given = new Map<string, string>();
  private readonly spared = new Set<string>();

  constructor(private readonly onNotice: (notice: Notice) => void) {}

  add(file: string, { kind, message }: Notice): void {
    const first = kind === "advice" ? this.given.get(message) : undefined;
    if (first === undefined) {
      if (kind === "advice" && this.given.size < MOST_REMEMBERED) this.given.set(message, file);
      this.onNotice({ kind, message: `${file}: ${message}` });
    } else if (first !== file) this.spared.add(file);
  }

  of(file: { name: string }): (notice: Notice) => void {
    return (notice) => this.add(file.name, notice);
  }

  close(): void {
    if (this.spared.size === 0) return;
    const files = counted(this.spared.size, "more file");
    this.onNotice({ kind: "advice", message: `what was said of one file also holds for up to ${files}` });
  }
}
