import { table, tag, text } from "../table.js";

export const EVENT = table("event", { kind: tag(text()), message: text() });
