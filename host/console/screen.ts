// The live view on a terminal. It sends only the lines that changed, to spare a slow link.
import { type Answer, type Display, render } from "./view.js";

/** The alternate screen, without cursor and line wrap; and back. */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE = "\x1b[?7h\x1b[?25h\x1b[?1049l";
const CLEAR = "\x1b[2J";
/** q, Ctrl-C and Ctrl-D. */
const QUIT_KEYS = ["q", "Q", "\x03", "\x04"];

export function isTerminal(): boolean {
  return process.stdout.isTTY && process.env.TERM !== "dumb";
}

/** Follows no-color.org. */
export function standardDisplay(): Display {
  return { width: process.stdout.columns || 80, colour: isTerminal() && !process.env.NO_COLOR };
}

export class Screen {
  private answer?: Answer;
  private shown: string[] = [];

  /** `onQuit` hears the keys that end the view. */
  constructor(private readonly onQuit: () => void) {
    process.stdout.on("resize", this.redraw).write(ENTER + CLEAR);
    process.on("exit", this.close);
    if (process.stdin.isTTY) process.stdin.setRawMode(true).on("data", this.onKeys);
  }

  show(answer: Answer): void {
    this.answer = answer;
    const lines = render(answer, { ...standardDisplay(), height: process.stdout.rows || 24 });
    let changes = "";
    for (let row = 0; row < Math.max(lines.length, this.shown.length); row++) {
      if (lines[row] !== this.shown[row]) changes += `\x1b[${row + 1}H\x1b[K${lines[row] ?? ""}`;
    }
    this.shown = lines;
    process.stdout.write(changes);
  }

  /** Gives the terminal back as it was. */
  readonly close = (): void => {
    process.off("exit", this.close);
    process.stdout.off("resize", this.redraw).write(LEAVE);
    if (process.stdin.isTTY) process.stdin.setRawMode(false).off("data", this.onKeys).pause();
  };

  private readonly redraw = (): void => {
    this.shown = [];
    process.stdout.write(CLEAR);
    if (this.answer) this.show(this.answer);
  };

  private readonly onKeys = (keys: Buffer): void => {
    if (QUIT_KEYS.includes(keys.toString("latin1", 0, 1))) this.onQuit();
  };
}
