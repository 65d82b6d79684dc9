// The rows of a station list, however an editor or a spreadsheet saved them.
import { CsvError, parse } from "csv-parse/sync";
import { UsageError } from "../../model/errors.js";

export const COLUMNS = ["name", "x", "y", "z", "source"] as const;
type Column = (typeof COLUMNS)[number];

export interface Row extends Record<Column, string> {
  line: number;
}

interface Line {
  record: string[];
  info: { lines: number };
}

const DELIMITERS = [",", ";", "\t", "|"];
const SYNONYMS = new Map([
  ["station", "name"],
  ["site", "name"],
  ["file", "source"],
  ["url", "source"],
]);
/** A title or notes may stand above the header. */
const HEADER_WITHIN_LINES = 50;
const HEADER = COLUMNS.join(",");

/** `X (m)`, `x_m` and `"X"` are all `x`. */
function headingOf(cell: string): string {
  const word = cell.toLowerCase().replace(/[([]\s*m\s*[)\]]|[_ ]m\s*$|[^\p{L}\p{N}]/gu, "");
  return SYNONYMS.get(word) ?? word;
}

function findHeader(lines: string[], path: string): { index: number; delimiter: string } {
  const candidates = lines.slice(0, HEADER_WITHIN_LINES).flatMap((line, index) =>
    DELIMITERS.map((delimiter) => {
      const headings = line.split(delimiter).map(headingOf);
      return { index, delimiter, missing: COLUMNS.filter((column) => !headings.includes(column)) };
    }),
  );
  const best = candidates.reduce((a, b) => (b.missing.length < a.missing.length ? b : a));
  if (best.missing.length === 0) return best;
  if (best.missing.length > 3) {
    throw new UsageError(`${path} is not a list of stations: its first line must be the header ${HEADER}`);
  }
  throw new UsageError(
    `${path} line ${best.index + 1}: the header lacks ${best.missing.join(", ")}; it must have ${HEADER}, ` +
      "with x, y and z as ECEF metres",
  );
}

function split(text: string, delimiter: string, path: string): Line[] {
  const lenient = { trim: true, relax_quotes: true, relax_column_count: true, comment: "#", comment_no_infix: true };
  try {
    return parse(text, { delimiter, record_delimiter: "\n", info: true, ...lenient }) as unknown as Line[];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message quotes the cell, which may hold a password.
    const place = error.code === "CSV_QUOTE_NOT_CLOSED" ? "" : ` line ${error.lines}`;
    throw new UsageError(`${path}${place}: a quotation mark has no partner; write one inside a quoted cell as ""`);
  }
}

/** Also drops the invisible characters that come with text copied from a web page. */
function clean(cell = ""): string {
  return cell
    .replace(/[\u200B\u2060\uFEFF]/g, "")
    .trim()
    .normalize();
}

export function rowsOf(text: string, path: string): Row[] {
  const lines = text.replaceAll("\x1a", "").split(/\r*\n|\r/);
  const { index, delimiter } = findHeader(lines, path);
  const headings = lines[index].split(delimiter).map(headingOf);
  const twice = COLUMNS.find((column) => headings.indexOf(column) !== headings.lastIndexOf(column));
  if (twice) throw new UsageError(`${path} line ${index + 1}: two columns mean "${twice}"; remove or rename one`);
  // Blanking what lies above keeps the parser's line numbers right.
  const body = lines.map((line, number) => (number > index ? line : "")).join("\n");
  return split(body, delimiter, path).flatMap(({ record, info }) => {
    const cells = record.map(clean);
    const isHeaderAgain = COLUMNS.every((column) => headingOf(cells[headings.indexOf(column)] ?? "") === column);
    if (cells.every((cell) => cell === "") || cells[0].startsWith("#") || isHeaderAgain) return [];
    if (cells.slice(headings.length).some((cell) => cell !== "")) {
      throw new UsageError(
        `${path} line ${info.lines} has ${cells.length} cells, but the header has ${headings.length}; ` +
          `put a cell that holds a "${delimiter}", such as a number with a decimal comma, in quotes`,
      );
    }
    const [name, x, y, z, source] = COLUMNS.map((column) => cells[headings.indexOf(column)] ?? "");
    return [{ line: info.lines, name, x, y, z, source }];
  });
}
