import { SATELLITES } from "../../assembly/contract/constellations.js";
import type { StreamClock } from "./stream-clock.js";
import { PAGE_WORDS } from "./words.js";

/** In the bytes of a complete set, page n starts at bit n * PAGE_BITS. */
export const PAGE_BITS = 32 * PAGE_WORDS;
/** Issue numbers come round again, so pages are forgotten when their satellite has been silent for this long. */
const MAX_SILENCE_S = 900;

/** Pages as bytes, with the `bitsPerWord` low bits of each word following those of the last without a gap. */
export function packPages(words: Int32Array, pages: number, bitsPerWord: number): Uint8Array {
  const bytes = new Uint8Array((pages * PAGE_BITS) / 8 + 1);
  for (let i = 0; i < pages * PAGE_WORDS; i++) {
    const at = Math.floor(i / PAGE_WORDS) * PAGE_BITS + (i % PAGE_WORDS) * bitsPerWord;
    const bits = words[i] << (32 - bitsPerWord);
    for (let k = 0; k < 4; k++) {
      const byte = (bits >>> (24 - 8 * k)) & 255;
      bytes[(at >> 3) + k] |= byte >> (at & 7);
      bytes[(at >> 3) + k + 1] |= byte << (8 - (at & 7));
    }
  }
  return bytes;
}

/** The pages of one satellite's ephemeris. Satellites repeat them all the time, and a repeat must cost little. */
export class PageSet {
  heardAt = Number.NaN;
  /** A bit for each page that is here. */
  present = 0;
  /** Whether a page has changed since the set was last taken. */
  changed = false;
  /** Which batch each page belongs to, by the system's own rule. */
  private readonly batches: Int32Array;
  private readonly words: Int32Array;

  /** `steadyBits` has, for each page, the bits of each word that stay the same until the ephemeris changes. */
  constructor(private readonly steadyBits: readonly Int32Array[]) {
    this.batches = new Int32Array(steadyBits.length);
    this.words = new Int32Array(steadyBits.length * PAGE_WORDS);
  }

  holds(page: number, words: Int32Array): boolean {
    const steady = this.steadyBits[page];
    const stored = this.words;
    const first = page * PAGE_WORDS;
    let difference = ~this.present & (1 << page);
    for (let i = 0; i < steady.length; i++) difference |= (words[i] ^ stored[first + i]) & steady[i];
    return difference === 0;
  }

  keep(page: number, words: Int32Array, batch: number): void {
    for (let i = 0; i < this.steadyBits[page].length; i++) this.words[page * PAGE_WORDS + i] = words[i];
    this.batches[page] = batch;
    this.present |= 1 << page;
    this.changed = true;
  }

  /** For pages without an issue number: one that changes within its batch shows that the others are out of date. */
  keepUnnumbered(page: number, words: Int32Array, batch: number): void {
    if (this.present & (1 << page) && this.batches[page] === batch && !this.holds(page, words)) this.present = 0;
    this.keep(page, words, batch);
  }

  /** The packed pages, if all are here, and all but the last `unnumbered` are of one batch. */
  takeIfComplete(bitsPerWord: number, unnumbered = 0): Uint8Array | undefined {
    const { batches } = this;
    if (this.present !== (1 << batches.length) - 1) return undefined;
    for (let page = 1; page < batches.length - unnumbered; page++) if (batches[page] !== batches[0]) return undefined;
    this.changed = false;
    return packPages(this.words, batches.length, bitsPerWord);
  }
}

/** Each satellite's set in one message. */
export class PageSets {
  private readonly sets = new Array<PageSet | undefined>(SATELLITES).fill(undefined);

  constructor(
    private readonly clock: StreamClock,
    private readonly steadyBits: readonly Int32Array[],
  ) {}

  /** The set of a satellite that has just been heard. */
  hear(satellite: number): PageSet {
    this.sets[satellite] ??= new PageSet(this.steadyBits);
    const set = this.sets[satellite];
    if (Math.abs(this.clock.now - set.heardAt) > MAX_SILENCE_S) set.present = 0;
    set.heardAt = this.clock.now;
    return set;
  }
}
