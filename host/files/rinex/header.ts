// What the headers of all RINEX files share.
import { isUtf8 } from "node:buffer";
import { BEIDOU_OFFSET_S } from "../../model/time.js";
import { FormatError } from "../format-error.js";

export interface HeaderLine {
  label: string;
  /** The 60 columns before the label. */
  content: string;
}

export interface Version {
  number: number;
  /** The letter of the file type. */
  type: string;
  /** The letter of the satellite system; M for mixed, and empty where it is left blank. */
  system: string;
}

export const VERSION_LABEL = "RINEX VERSION / TYPE";
export const COMPACT_LABEL = "CRINEX VERS   / TYPE";
export const END_LABEL = "END OF HEADER";

const LABEL_COLUMN = 60;
const MAX_HEADER_LINES = 20000;
/** These are found even where trimming or an editor has moved them from their column. */
const ESSENTIAL_LABELS = new RegExp(
  `(?:${VERSION_LABEL}|${COMPACT_LABEL}|${END_LABEL}|# / TYPES OF OBSERV|SYS / # / OBS TYPES|(?:SYS /|OBS) SCALE FACTOR|` +
    "SYS / DCBS APPLIED|GLONASS SLOT / FRQ #|TIME OF FIRST OBS|APPROX POSITION XYZ|MARKER (?:NAME|TYPE)|" +
    "SIGNAL STRENGTH UNIT|WAVELENGTH FACT L1/2|LEAP SECONDS|IONOSPHERIC CORR|ION (?:ALPHA|BETA))$",
  "i",
);

export function readHeaderLine(bytes: Buffer, start: number, end: number): HeaderLine {
  const line = bytes.subarray(start, end);
  const encoding = isUtf8(line) ? "utf8" : "latin1";
  const text = line.toString(encoding).replace("\uFEFF", "").trimEnd();
  const essential = ESSENTIAL_LABELS.exec(text);
  // A comment without its label may end in the same words.
  if (essential && (essential.index > LABEL_COLUMN - 12 || essential[0] === essential[0].toUpperCase())) {
    return { label: essential[0].toUpperCase(), content: text.slice(0, essential.index) };
  }
  // Some writers count a letter with an accent as one column, and others count its bytes.
  const column = /^ [A-Z#]/.test(line.toString("latin1", LABEL_COLUMN - 1, LABEL_COLUMN + 1))
    ? line.toString(encoding, 0, LABEL_COLUMN).length
    : LABEL_COLUMN;
  return { label: text.slice(column, column + 20).trim(), content: text.slice(0, column) };
}

export function parseVersion(content: string): Version {
  const [, written, rest = ""] = /(\d+(?:\.\d+)?) +(.*)/.exec(content) ?? [];
  const number = Number(written);
  if (!(number >= 1 && number < 5)) {
    throw new FormatError(`RINEX version ${written ?? "(unreadable)"} is not supported; convert the file to 2, 3 or 4`);
  }
  return { number, type: rest.charAt(0).toUpperCase(), system: rest.charAt(20).trim().toUpperCase() };
}

/** GPS minus UTC from a LEAP SECONDS line, which may count from BeiDou time instead. */
export function parseLeapSeconds(content: string): number | undefined {
  const count = Number.parseInt(content.slice(0, 6), 10) + (/BD[ST]/.test(content) ? BEIDOU_OFFSET_S : 0);
  return count > 0 && count < 100 ? count : undefined;
}

/** Whether a line among the records is the first of another file, as `cat` leaves it. */
export function startsHeader(bytes: Buffer, start: number, end: number): boolean {
  return end - start > 20 && bytes.subarray(start, end).includes("RINEX VERS");
}

export function checkHeaderLength(lines: number): void {
  if (lines > MAX_HEADER_LINES) {
    throw new FormatError(
      `no "${END_LABEL}" within ${MAX_HEADER_LINES} lines: the header is damaged; get the file again`,
    );
  }
}

/** The numbers in a header's text. Fortran lets a negative one touch the one before it. */
export function realsIn(text: string): number[] {
  const found = text.match(/[-+]?(?:\d+\.?\d*|\.\d+)(?:[DE][-+]?\d+)?/gi) ?? [];
  return found.map((real) => Number(real.replace(/d/i, "e")));
}
