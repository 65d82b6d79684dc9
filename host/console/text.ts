// Lines made of styled spans, so that they can be measured and cut before any escape code is added.
import { printable } from "../text/printable.js";

// biome-ignore format: a table of SGR codes
const STYLES = {
  bold: "1", dim: "2", red: "31", green: "32", yellow: "33", blue: "94", magenta: "35", cyan: "36",
  good: "1;7;32", wary: "1;7;33", bad: "1;7;31",
};

export type Style = keyof typeof STYLES;
export type Span = string | { text: string; style: Style | undefined };
export type Line = Span[];

export const styled = (style: Style | undefined, text: string): Span => ({ text, style });

const textOf = (span: Span): string => (typeof span === "string" ? span : span.text);

/** Ideographs, Hangul, full-width forms and emoji take two columns; combining marks take none. */
function columnsOf(character: string): number {
  if (/\p{M}/u.test(character)) return 0;
  return /[\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\p{Emoji_Presentation}]/u.test(character) ? 2 : 1;
}

export function widthOf(line: Line): number {
  return [...line.map(textOf).join("")].reduce((sum, character) => sum + columnsOf(character), 0);
}

/** The line, ending in an ellipsis where it would be wider than this. */
export function cut(line: Line, width: number): Line {
  if (widthOf(line) <= width) return line;
  let room = width - 1;
  const fits = (character: string) => {
    room -= columnsOf(character);
    return room >= 0;
  };
  const kept = line.map((span) =>
    styled(typeof span === "string" ? undefined : span.style, [...textOf(span)].filter(fits).join("")),
  );
  return [...kept, "…"];
}

/** `left` and `right` at the two ends of a line. `left` gives way. */
export function spread(left: Line, right: Line, width: number): Line {
  const start = cut(left, Math.max(width - widthOf(right) - 1, 1));
  return [...start, " ".repeat(Math.max(width - widthOf(start) - widthOf(right), 1)), ...right];
}

/** Breaks a text at its spaces. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && widthOf([lines[last], " ", word]) <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Whatever the spans hold, only the styles steer the terminal. */
export function paint(line: Line, colour: boolean): string {
  const painted = line.map((span) => {
    const text = printable(textOf(span));
    return colour && text && typeof span !== "string" && span.style ? `\x1b[${STYLES[span.style]}m${text}\x1b[m` : text;
  });
  return painted.join("").trimEnd();
}
