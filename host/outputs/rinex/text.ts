// The pieces that RINEX 3.04's files share.
import { calendarDate } from "../../model/time.js";

/** Text in a field of the format's ASCII. Whatever it holds, the columns after it stay in place. */
export function field(text: string, width: number): string {
  const plain = text.normalize("NFD").replace(/\p{M}/gu, "");
  return plain
    .replace(/[^ -~]/gu, "?")
    .slice(0, width)
    .padEnd(width);
}

export function fixed(value: number, width: number, decimals = 0): string {
  return value.toFixed(decimals).padStart(width);
}

/** Fortran's E format, with two digits of exponent. */
export function scientific(value: number, width: number, decimals: number): string {
  const text = (Math.abs(value) < 1e-99 ? 0 : value).toExponential(decimals);
  return text.replace(/e([+-])(\d+)/, (_, sign, digits) => `E${sign}${digits.padStart(2, "0")}`).padStart(width);
}

export function headerLine(content: string, label: string): string {
  return `${field(content, 60)}${label.padEnd(20)}\n`;
}

/** A list over as many lines as it takes. Later lines have blanks in place of `lead`. */
export function headerList(lead: string, items: readonly string[], perLine: number, label: string): string {
  return Array.from({ length: Math.max(1, Math.ceil(items.length / perLine)) }, (_, line) => {
    const start = line === 0 ? lead : " ".repeat(lead.length);
    return headerLine(start + items.slice(line * perLine, (line + 1) * perLine).join(""), label);
  }).join("");
}

export interface Origin {
  /** The program's name and version. */
  program: string;
  createdAt: Date;
}

export function openingLines(type: string, { program, createdAt }: Origin): string {
  const date = createdAt.toISOString().replace(/[-:]/g, "").replace("T", " ").slice(0, 15);
  return (
    headerLine(`${fixed(3.04, 9, 2).padEnd(20)}${field(type, 20)}M: MIXED`, "RINEX VERSION / TYPE") +
    headerLine(`${field(program, 40)}${date} UTC`, "PGM / RUN BY / DATE")
  );
}

export function closingLines(leapSeconds: number | undefined): string {
  return (
    (leapSeconds === undefined ? "" : headerLine(fixed(leapSeconds, 6), "LEAP SECONDS")) +
    headerLine("", "END OF HEADER")
  );
}

/** Year, month, day, hour, minute and second. A 64-bit time is good to a microsecond, and is rounded to that. */
export function timeParts(time: number): number[] {
  const microseconds = Math.round((time - Math.floor(time)) * 1e6);
  const date = calendarDate(Math.floor(time) + Math.floor(microseconds / 1e6));
  const second = date.getUTCSeconds() + (microseconds % 1e6) / 1e6;
  return [
    date.getUTCFullYear(),
    date.getUTCMonth() + 1,
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes(),
    second,
  ];
}

/** `2026 05 04 11 23`, as records start. */
export function dateText(parts: readonly number[]): string {
  return parts.map((part) => String(part).padStart(2, "0")).join(" ");
}
