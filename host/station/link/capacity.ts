// Whether a UART can carry the data. A receiver that has more to send drops messages without a word.
import type { Make } from "../../protocols/make.js";

/** A start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;
const FULL = 0.9;
const WINDOW_MS = 5000;
const STANDARD_RATES = [38400, 57600, 115200, 230400, 460800, 921600];

/** With a full sky, and NMEA for that many solutions a second. */
export function bytesPerSecond(make: Make, rateHz: number, nmeaHz: number): number {
  return Math.round(make.bytesPerEpoch * rateHz + make.bytesPerSecond + make.nmeaBytes * nmeaHz);
}

export const carries = (baud: number, bytes: number): boolean => (FULL * baud) / BITS_PER_BYTE >= bytes;

/** The lowest standard rate that has room for so many bytes a second. */
export const baudFor = (bytes: number): number | undefined => STANDARD_RATES.find((baud) => carries(baud, bytes));

/** The warning, if a full sky would not fit. The rate that it advises has room for NMEA, even if that is off now. */
export function forecastOverload(make: Make, rateHz: number, baud: number, nmeaHz: number): string | undefined {
  const needed = bytesPerSecond(make, rateHz, nmeaHz);
  if (carries(baud, needed)) return undefined;
  const enough = baudFor(Math.max(needed, bytesPerSecond(make, rateHz, Math.min(rateHz, 1))));
  const remedy = enough ? `Set the receiver's port to ${enough} baud or more, use USB,` : "Use USB";
  return `${baud} baud carries ${baud / BITS_PER_BYTE} bytes a second, and a full sky at ${rateHz} Hz needs about ${needed}, so epochs may be lost. ${remedy} or lower --rate`;
}

/** Watches the bytes that really come. */
export class LoadMeter {
  private bytes = 0;
  private since = performance.now();

  constructor(private readonly line: { readonly baud: number }) {}

  /** The warning, at the end of a stretch in which the line was full. */
  add(count: number): string | undefined {
    this.bytes += count;
    const elapsedMs = performance.now() - this.since;
    if (elapsedMs < WINDOW_MS) return undefined;
    const load = (this.bytes * BITS_PER_BYTE * 1000) / elapsedMs / this.line.baud;
    this.bytes = 0;
    this.since += elapsedMs;
    // Far above the rate it is no UART at all, but a virtual port.
    if (load < FULL || load > 1 / FULL) return undefined;
    return `the line is full at ${this.line.baud} baud, so the receiver is probably dropping messages. Set its port to a higher baud rate, or turn other messages off`;
  }
}
