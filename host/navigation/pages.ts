import { SATELLITES } from "../model/signals.js";

/** In `PageSet.bytes`, page n starts at bit n * PAGE_BITS. */
export const PAGE_BITS = 320;
const PAGE_WORDS = 10;

/** Issue numbers come round again, so pages are forgotten when their satellite has been silent for this long. */
const MAX_SILENCE_S = 900;

export interface PageFormat {
  /** The bits in use at the low end of each word. */
  wordBits: 30 | 32;
  /** For each page, the bits of each word that stay the same until the ephemeris changes. */
  steadyBits: readonly (readonly number[])[];
}

/** The pages of one satellite's ephemeris. Satellites repeat them all the time, and a repeat must cost little. */
export class PageSet {
  /** Whether a page has changed since the set was last decoded. */
  changed = false;
  /** Which batch each page belongs to, by the system's own rule; NaN for a page that is missing. */
  private readonly batches: Float64Array;
  private readonly words: Int32Array;
  private heardAt = Number.NaN;

  constructor(private readonly format: PageFormat) {
    this.batches = new Float64Array(format.steadyBits.length).fill(Number.NaN);
    this.words = new Int32Array(format.steadyBits.length * PAGE_WORDS);
  }

  hear(now: number): void {
    if (Math.abs(now - this.heardAt) > MAX_SILENCE_S) this.batches.fill(Number.NaN);
    this.heardAt = now;
  }

  holds(page: number, words: Int32Array): boolean {
    const steady = this.format.steadyBits[page];
    let difference = 0;
    for (let i = 0; i < steady.length; i++) difference |= (words[i] ^ this.words[page * PAGE_WORDS + i]) & steady[i];
    return difference === 0 && !Number.isNaN(this.batches[page]);
  }

  store(page: number, words: Int32Array, batch: number): void {
    const count = this.format.steadyBits[page].length;
    for (let i = 0; i < count; i++) this.words[page * PAGE_WORDS + i] = words[i];
    this.batches[page] = batch;
    this.changed = true;
  }

  /** For pages without an issue number: one that changes within its batch shows that the others are out of date. */
  storeUnnumbered(page: number, words: Int32Array, batch: number): void {
    if (this.batches[page] === batch && !this.holds(page, words)) this.batches.fill(Number.NaN);
    this.store(page, words, batch);
  }

  /** The pages' bits, once all are here and the first `matching` are of one batch. */
  take(matching = this.batches.length): Uint8Array | undefined {
    const batches = this.batches;
    for (let page = 0; page < batches.length; page++) {
      if (page < matching ? batches[page] !== batches[0] : Number.isNaN(batches[page])) return undefined;
    }
    this.changed = false;
    return packPages(this.words, this.format.wordBits);
  }
}

/** Words as bytes, with each ten words starting a new page. */
export function packPages(words: Int32Array, wordBits: number): Uint8Array {
  const bytes = new Uint8Array((Math.ceil(words.length / PAGE_WORDS) * PAGE_BITS) / 8 + 1);
  for (let i = 0; i < words.length; i++) {
    const start = Math.floor(i / PAGE_WORDS) * PAGE_BITS + (i % PAGE_WORDS) * wordBits;
    const word = words[i] << (32 - wordBits);
    const shift = start & 7;
    for (let k = 0; k < 4; k++) bytes[(start >> 3) + k] |= (word >>> shift) >>> (24 - 8 * k);
    bytes[(start >> 3) + 4] |= word << (8 - shift);
  }
  return bytes;
}

/** A page set for each satellite, made when it is first heard. */
export class PageSets {
  private readonly sets: (PageSet | undefined)[] = new Array(SATELLITES).fill(undefined);

  constructor(private readonly format: PageFormat) {}

  of(satellite: number, now: number): PageSet {
    const set = this.sets[satellite] ?? new PageSet(this.format);
    this.sets[satellite] = set;
    set.hear(now);
    return set;
  }
}
