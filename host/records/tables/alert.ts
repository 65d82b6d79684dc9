import { number, oneOf, table, tag, text } from "../table.js";

export const ALERT = table("alert", {
  kind: tag(oneOf(["flare", "disturbance", "irregularities", "scintillation"])),
  state: oneOf(["start", "end"]),
  level: oneOf(["moderate", "severe"]),
  value: number(3),
  /** Their names, with spaces between. */
  sats: text(),
  message: text(),
});
