// Prints rows of numbers as lines. The host lays out the memory, and supplies all the text between the numbers.
import * as layout from "../../contract/print-layout";
import { putDecimal } from "./decimals";
import { describeLabel } from "./host";

export function firstFreeAddress(): usize {
  return __heap_base;
}

/** Returns the end. It may spill up to 16 bytes past it. */
function putLiteral(at: usize, literal: usize): usize {
  const length = usize(load<u32>(literal));
  let done: usize = 0;
  do {
    v128.store(at + done, v128.load(literal + done, layout.LITERAL_HEADER_BYTES));
    done += 16;
  } while (done < length);
  return at + length;
}

function labelOf(cell: usize, first: f64, second: f64): usize {
  const key = 1 + (u32(first) | (u32(second) << 15));
  const place = (u32(first) + 38 * u32(second)) % layout.CACHED_LABELS;
  const entry = load<u32>(cell, layout.CELL_LABELS) + place * layout.LABEL_BYTES;
  if (load<u32>(entry) !== key) {
    describeLabel(entry + 4, cell, first, second);
    store<u32>(entry, key);
  }
  return entry + 4;
}

function putCell(at: usize, cell: usize, row: usize): usize {
  const value = load<f64>(row + 8 * load<u32>(cell, layout.CELL_COLUMN));
  if (!(abs(value) < Infinity)) return inline.always(putLiteral(at, cell + layout.CELL_ABSENT));
  if (load<u32>(cell, layout.CELL_LABELS) === 0) {
    const start = inline.always(putLiteral(at, cell + layout.CELL_BEFORE));
    return inline.always(putDecimal(start, value, load<u32>(cell, layout.CELL_DECIMALS)));
  }
  const second = load<f64>(row + 8 * load<u32>(cell, layout.CELL_SECOND_COLUMN));
  return inline.always(putLiteral(at, inline.always(labelOf(cell, value, second))));
}

/** Each line is the literal `head`, the cells, and the literal `tail`. Returns the end. */
// biome-ignore format: the arguments come in groups
export function putLines(
  start: usize, rows: usize, rowsEnd: usize, rowBytes: usize, head: usize, cells: usize, cellsEnd: usize, tail: usize,
): usize {
  let at = start;
  for (let row = rows; row < rowsEnd; row += rowBytes) {
    at = inline.always(putLiteral(at, head));
    for (let cell = cells; cell < cellsEnd; cell += layout.CELL_BYTES) at = inline.always(putCell(at, cell, row));
    at = inline.always(putLiteral(at, tail));
  }
  return at;
}
