import type { Input } from "../files/input.js";
import { utcText } from "../model/time.js";
import { sizeText } from "../text/quantities.js";

const REDRAW_S = 0.1;

/** A progress bar on standard error, where that is a terminal which the records do not go to. */
export class Progress {
  private readonly shown = process.stderr.isTTY && !process.stdout.isTTY;
  private drawnAt = process.uptime();

  constructor(private readonly inputs: readonly Input[]) {}

  update(gpsTime: number): void {
    if (!this.shown || process.uptime() - this.drawnAt < REDRAW_S) return;
    this.drawnAt = process.uptime();
    const read = this.inputs.reduce((sum, input) => sum + input.bytesRead, 0);
    const share = Math.min(read / this.inputs.reduce((sum, input) => sum + (input.size ?? Number.NaN), 0), 1);
    const bar = Number.isNaN(share)
      ? ""
      : `[${"#".repeat(share * 30).padEnd(30, "-")}] ${(share * 100).toFixed(0).padStart(3)} %  `;
    const time = Number.isNaN(gpsTime) ? "" : utcText(gpsTime).slice(0, 19).replace("T", " ");
    process.stderr.write(`\r${`${bar}${sizeText(read)}  ${time}`.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  clear(): void {
    if (this.shown) process.stderr.write("\r\x1b[K");
  }
}
