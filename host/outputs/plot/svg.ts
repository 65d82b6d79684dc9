// SVG as text. Everything that may come from a user passes through `escaped`.
import { printable } from "../../text/printable.js";

export type Attributes = Record<string, string | number | undefined>;
export type Point = readonly [x: number, y: number];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export const INK = "#1a1a1a";
export const GRID = "#e2e2e2";
export const REMARK: Attributes = { "text-anchor": "middle", fill: "#666" };
const FONT_SIZE = 14;

/** Also replaces the characters that XML 1.0 cannot hold at all. */
function escaped(value: string): string {
  return printable(value)
    .replace(/[\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Numbers keep two decimals. `children` are markup. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? Number(value.toFixed(2)) : escaped(value ?? "")}"`)
    .join("");
  return children.length === 0 ? `<${name}${written}/>` : `<${name}${written}>${children.join("")}</${name}>`;
}

export function group(attributes: Attributes, children: string[]): string {
  return element("g", attributes, ...children.filter(Boolean).map((child) => `\n${child}`));
}

/** `y` is the middle of the line: not every renderer knows `dominant-baseline`. */
export function text(content: string, [x, y]: Point, attributes: Attributes = {}): string {
  return element("text", { x, y, dy: "0.35em", ...attributes }, escaped(content));
}

/** Texts with a white outline. That is a copy underneath, since not every renderer knows `paint-order`. */
export function haloed(texts: string[], attributes: Attributes): string {
  return texts.length === 0 ? "" : group(attributes, [group({ stroke: "#fff", "stroke-width": 3 }, texts), ...texts]);
}

/** A generous guess, since the reader's font is not known. */
export function textWidth(content: string, fontSize = FONT_SIZE): number {
  return content.length * fontSize * 0.62;
}

export function rectangle({ left, top, width, height }: Box, attributes: Attributes): string {
  return element("rect", { x: left, y: top, width, height, ...attributes });
}

/** One line through each run of points. A run of one point shows as a dot where the line's caps are round. */
export function pathData(runs: readonly (readonly Point[])[]): string {
  // Steps between rounded points are short to write, and their errors do not add up.
  const tenths = (value: number) => Math.round(value * 10);
  const step = (to: Point, from: Point) => [0, 1].map((axis) => (tenths(to[axis]) - tenths(from[axis])) / 10).join(" ");
  const commands = runs.map((run) => {
    const steps = run.slice(1).map((point, index) => step(point, run[index]));
    return `M${step(run[0], [0, 0])}${steps.length > 0 ? `l${steps.join(" ")}` : "h0"}`;
  });
  return commands.join("").replaceAll(" -", "-").replace(/\b0\./g, ".");
}

export function lines(runs: readonly (readonly Point[])[], attributes: Attributes): string {
  return runs.length === 0 ? "" : element("path", { d: pathData(runs), fill: "none", ...attributes });
}

export function svgDocument(width: number, height: number, title: string, children: string[]): string {
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "font-family": "Helvetica, Arial, sans-serif",
    "font-size": FONT_SIZE,
    fill: INK,
    "stroke-linejoin": "round",
  };
  const paper = rectangle({ left: 0, top: 0, width, height }, { fill: "#fff" });
  const body = [element("title", {}, escaped(title)), paper, ...children].join("\n");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("svg", root, `\n${body}\n`)}\n`;
}
