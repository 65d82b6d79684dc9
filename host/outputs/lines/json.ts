import type { Format } from "./format.js";

/** JSON.stringify leaves the C1 controls as they are, and a terminal would obey them. */
function stringify(value: unknown): string {
  const text = JSON.stringify(value);
  // These two searches are several times quicker than the pattern's.
  if (Buffer.byteLength(text) === text.length && !text.includes("\x7f")) return text;
  return text.replace(
    /[\x7f-\x9f\u2028\u2029]/g,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export const JSON_LINES: Format = {
  header: "",
  holds: () => true,
  line: (record) => `${stringify(record)}\n`,
  rows: {
    start: (type, station) => `{"type":"${type}","station":${stringify(station)}`,
    time: (time) => `,"time":"${time}"`,
    pair: (sat, signals) => `,"sat":"${sat}","signals":"${signals}"`,
    number: (name) => [`,"${name}":`, ""],
    calibration: (cal) => (cal ? `,"cal":"${cal}"` : ""),
    end: () => "}\n",
  },
};
