import type { Syntax } from "./template.js";

/** JSON.stringify leaves the C1 controls as they are, and a terminal would obey them. */
function quote(value: string): string {
  return JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028\u2029]/g,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const quoteTime = (time: string): string => `"${time}"`;

export const JSON_LINES: Syntax = ({ type, fields }) => [
  `{"type":"${type}"`,
  ...["station", "time", ...Object.keys(fields)].map((name) => ({
    name,
    before: `,"${name}":`,
    absent: "",
    quote: name === "time" ? quoteTime : quote,
  })),
  "}\n",
];
