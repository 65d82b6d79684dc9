// Text as people and their editors save it.
import { isAscii, isUtf8 } from "node:buffer";
import { InputError, UsageError } from "../model/errors.js";
import type { Chunks } from "./chunk-reader.js";

export const SPACE = 0x20;
const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const ENDLESS_LINE_MB = 16;

/** UTF-16, by its byte-order mark or by the zero in each of the first four characters. */
function wideEncodingOf(head: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const hasZerosAt = (half: number) => [0, 2, 4, 6].every((at) => head[at + half] === 0 && head[at + 1 - half] > 0);
  if (hasZerosAt(1)) return "utf-16le";
  return hasZerosAt(0) ? "utf-16be" : undefined;
}

/** A whole small file, or one line: UTF-8 or UTF-16 with or without a byte-order mark, else Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const wide = wideEncodingOf(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return buffer.toString(isUtf8(bytes) ? "utf8" : "latin1").replace(/^(?:\uFEFF|\xEF\xBB\xBF)/, "");
}

/** Latin-1 has its accented letters among plain ones. Symbols and long runs come from some other code page. */
const OTHER_CODE_PAGE = /^[^#]*([\x80-\x9f\xa1-\xbf]|[\xc0-\xff]{3})/;
/** These are rare in the west, and stand for common letters in Czech, Hungarian and Turkish. */
const DOUBTFUL_LETTER = /^[^#]*[\xd0\xdd\xde\xec\xf0\xf2\xf5\xfb\xfd\xfe]/;

/** A file that a person wrote. It is decoded line by line, because two editors may each have written some. */
export function decodeSmallText(bytes: Uint8Array, name: string, takesRareLetters = false): string {
  if (isUtf8(bytes) || bytes.includes(0)) return decodeText(bytes);
  const text = Buffer.from(bytes).toString("latin1");
  const lines = text.split(/\r*\n|\r/).map((line, index) => {
    const own = Buffer.from(line, "latin1");
    const rest = line.replace(/^\xEF\xBB\xBF/, "");
    const isLatin1 = !OTHER_CODE_PAGE.test(rest) && (takesRareLetters || !DOUBTFUL_LETTER.test(rest));
    if (isUtf8(own) || isLatin1) return decodeText(own);
    throw new UsageError(`${name}, line ${index + 1}: the letters are in an unknown encoding. Save the file as UTF-8.`);
  });
  return lines.join("\n");
}

/** Whether there are control characters that no text has. */
export function isBinary(bytes: Uint8Array): boolean {
  return /[^\P{Cc}\s\x80-\x9F]/u.test(decodeText(bytes));
}

/** The text that begins with `head`, one byte to an ASCII character and with plain spaces and line feeds. */
export function narrowText(chunks: Chunks, head: Uint8Array): Chunks {
  const wide = wideEncodingOf(head);
  const narrow = withPlainSpaces(wide ? fromWide(chunks, wide) : chunks);
  return head.includes(LINE_FEED) || !/\r[^\r]/.test(decodeText(head)) ? narrow : withLineFeeds(narrow);
}

async function* fromWide(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

/** In UTF-8, or in Latin-1 where it is not part of a letter in UTF-8. */
const NO_BREAK_SPACE = /\xC2\xA0|\xE2\x80[\x87\xAF]|(?<![\x80-\x9F\xA1-\xDF])\xA0(?![\x80-\x9F\xA1-\xBF])/g;
const ESCAPE = 0x1b;
export const COLOUR_CODE = /[^\P{Cc}\s]\[[\d;]*[mK]/gu;
const UNFINISHED = /[\xC0-\xFF][\x80-\xBF]?$|[^\P{Cc}\s](?:\[[\d;]*)?$/u;

/** Copied text may have a web page's non-breaking spaces or a terminal's colour codes, which would move the columns. */
async function* withPlainSpaces(chunks: Chunks): Chunks {
  let carried = "";
  for await (const chunk of chunks) {
    if (carried === "" && isAscii(chunk) && !Buffer.prototype.includes.call(chunk, ESCAPE)) yield chunk;
    else {
      const text = carried + Buffer.from(chunk).toString("latin1");
      carried = UNFINISHED.exec(text.slice(-16))?.[0] ?? "";
      yield Buffer.from(
        text
          .slice(0, text.length - carried.length)
          .replace(NO_BREAK_SPACE, " ")
          .replace(COLOUR_CODE, ""),
        "latin1",
      );
    }
  }
  if (carried !== "") yield Buffer.from(carried, "latin1");
}

async function* withLineFeeds(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield chunk.map((byte) => (byte === CARRIAGE_RETURN ? LINE_FEED : byte));
}

/** Refuses a stream that begins with an endless line. A receiver's frames are full of bytes that end one. */
export async function* withoutEndlessLine(chunks: Chunks, name: string): Chunks {
  let length = 0;
  for await (const chunk of chunks) {
    length = length < 0 || chunk.includes(LINE_FEED) ? -1 : length + chunk.length;
    if (length > ENDLESS_LINE_MB * 2 ** 20) {
      throw new InputError(
        `${name} begins with a line of over ${ENDLESS_LINE_MB} MB, so it is neither RINEX nor a capture`,
      );
    }
    yield chunk;
  }
}
