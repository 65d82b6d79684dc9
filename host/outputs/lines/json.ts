import type { Syntax } from "./template.js";

/** Times and most names, which are written for every epoch. */
const PLAIN = /^[\w:. -]*$/;

/** JSON.stringify leaves the C1 controls as they are, and a terminal would obey them. */
function quote(value: string): string {
  if (PLAIN.test(value)) return `"${value}"`;
  return JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028\u2029]/g,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export const JSON_LINES: Syntax = ({ type, fields }) => [
  `{"type":"${type}"`,
  ...["station", "time", ...Object.keys(fields)].map((name) => ({ name, before: `,"${name}":`, absent: "", quote })),
  "}\n",
];
