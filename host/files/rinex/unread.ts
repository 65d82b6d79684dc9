import * as layout from "../../../assembly/contract/text-layout.js";
import type { DecoderSink } from "../../model/decoder.js";
import { SYSTEM_LETTERS, satelliteName } from "../../model/names.js";
import type { TextCore } from "../text-core.js";
import type { TypeTable } from "./type-table.js";

/** A lost line in RINEX 2, which has its own warning, puts a few in the wrong place. */
const MOST_STRAY_LINES = 10;

/** Says what the epochs held that went into no signal, and clears the counts. */
export function reportUnread(core: TextCore, table: TypeTable, sink: DecoderSink): void {
  const counts = new Uint32Array(core.memory.buffer, core.unreadBuffer(), layout.UNREAD_LENGTH);
  for (let place = 0; place < counts.length; place++) {
    const count = counts[place];
    if (count === 0) continue;
    if (place < layout.UNREAD_UNTYPED) {
      const name = String.fromCharCode(0x41 + Math.floor(place / 100)) + String(place % 100).padStart(2, "0");
      sink.onDropped?.("unknown satellite", name, count);
    } else if (place < layout.UNREAD_TYPES)
      sink.onDropped?.("no types", satelliteName(place - layout.UNREAD_UNTYPED), count);
    else if (place < layout.UNREAD_OVERFLOW) {
      const system = Math.floor((place - layout.UNREAD_TYPES) / layout.MAX_TYPES);
      const type = table.typesOf(system)[(place - layout.UNREAD_TYPES) % layout.MAX_TYPES];
      sink.onDropped?.("unknown signal", `${SYSTEM_LETTERS[system]} ${type}`, count);
    } else if (place === layout.UNREAD_OVERFLOW) sink.onDropped?.("full epoch", "the last signals", count);
    else if (place === layout.UNREAD_STRENGTHS) sink.onDropped?.("strength unit", "", count);
    else if (count > MOST_STRAY_LINES) {
      const message = `${count} lines hold more values than the header has types for, so the header may not be theirs`;
      sink.onNotice({ kind: "damage", message });
    }
  }
  counts.fill(0);
}
