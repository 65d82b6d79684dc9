import type { Input } from "../files/input.js";
import { utcText } from "../model/time.js";
import { sizeText } from "../text/quantities.js";

const REDRAW_S = 0.1;

/** One line on standard error. */
export class ProgressBar {
  private drawnAt = process.uptime();

  constructor(readonly shown: boolean) {}

  get isDue(): boolean {
    return this.shown && process.uptime() - this.drawnAt >= REDRAW_S;
  }

  /** `share` is NaN where the whole is not known. */
  draw(share: number, text: string): void {
    if (!this.isDue) return;
    this.drawnAt = process.uptime();
    const bar = Number.isNaN(share)
      ? ""
      : `[${"#".repeat(share * 30).padEnd(30, "-")}] ${(share * 100).toFixed(0).padStart(3)} %  `;
    process.stderr.write(`\r${`${bar}${text}`.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  clear(): void {
    if (this.shown) process.stderr.write("\r\x1b[K");
  }
}

/** How far some files have been read, where standard error is a terminal which the records do not go to. */
export class Progress extends ProgressBar {
  constructor(private readonly inputs: readonly Input[]) {
    super(process.stderr.isTTY && !process.stdout.isTTY);
  }

  update(gpsTime: number): void {
    if (!this.isDue) return;
    const read = this.inputs.reduce((sum, input) => sum + input.bytesRead, 0);
    const share = Math.min(read / this.inputs.reduce((sum, input) => sum + (input.size ?? Number.NaN), 0), 1);
    const time = Number.isNaN(gpsTime) ? "" : utcText(gpsTime).slice(0, 19).replace("T", " ");
    this.draw(share, `${sizeText(read)}  ${time}`);
  }
}
