import { SATELLITES } from "../../contract/constellations";
import { PAGE_BITS } from "../../contract/frame-layout";
import { now } from "../clock";
import { onPages } from "../host";
import { byteAt, reserve } from "../memory";
import { PAGE_WORDS, wordAt } from "./words";

/** Issue numbers come round again, so pages are forgotten when their satellite has been silent for this long. */
const MAX_SILENCE_S: f64 = 900;
/** BeiDou's D2 has the most. */
const MAX_PAGES = 10;
const PAGE_BYTES = PAGE_BITS / 8;
/** Packing a word touches the four bytes after its first. */
const packed = reserve(MAX_PAGES * PAGE_BYTES + 1);

/** Shows pages to the host, with the `wordBits` low bits of each word following those of the last without a gap. */
export function reportPages(message: i32, satellite: i32, detail: f64, words: usize, pages: i32, wordBits: i32): void {
  memory.fill(packed, 0, pages * PAGE_BYTES + 1);
  for (let i = 0; i < pages * PAGE_WORDS; i++) {
    const start = (i / PAGE_WORDS) * PAGE_BITS + (i % PAGE_WORDS) * wordBits;
    const bits = (u64(wordAt(words, i)) << (64 - wordBits)) >> (start & 7);
    for (let k = 0; k < 5; k++) {
      const at = packed + (start >> 3) + k;
      store<u8>(at, byteAt(at) | i32(bits >> (56 - 8 * k)));
    }
  }
  onPages(message, satellite, detail, packed, pages * PAGE_BYTES);
}

// One satellite's set.
const HEARD_AT = 0;
/** A bit for each page that is here. */
const PRESENT = 8;
const CHANGED = 12;
/** Which batch each page belongs to, by the system's own rule. */
const BATCHES = 16;
const WORDS = BATCHES + 4 * MAX_PAGES;

/**
 * The pages of each satellite's ephemeris in one message. Satellites repeat them all the time, and a repeat must cost
 * little. All methods act on the satellite that was last given to `hear`.
 */
export class PageSets {
  private readonly setBytes: i32;
  private readonly sets: usize;
  private set: usize;
  private satellite: i32 = 0;

  /** `steadyBits` has, for each page, the bits of each word that stay the same until the ephemeris changes. */
  constructor(
    private readonly message: i32,
    private readonly wordBits: i32,
    private readonly steadyBits: StaticArray<StaticArray<u32>>,
  ) {
    this.setBytes = WORDS + steadyBits.length * PAGE_BYTES;
    this.sets = reserve(SATELLITES * this.setBytes);
    this.set = this.sets;
  }

  hear(satellite: i32): void {
    const set = this.sets + satellite * this.setBytes;
    this.set = set;
    this.satellite = satellite;
    if (abs(now - load<f64>(set, HEARD_AT)) > MAX_SILENCE_S) store<i32>(set, 0, PRESENT);
    store<f64>(set, now, HEARD_AT);
  }

  /** Whether a page has changed since the set was last reported. */
  get changed(): bool {
    return load<bool>(this.set, CHANGED);
  }

  holds(page: i32, words: usize): bool {
    const steady = this.steadyBits[page];
    const stored = this.wordsOf(page);
    let difference: u32 = 0;
    for (let i = 0; i < steady.length; i++) difference |= (wordAt(words, i) ^ wordAt(stored, i)) & steady[i];
    return difference === 0 && this.has(page);
  }

  keep(page: i32, words: usize, batch: i32): void {
    const set = this.set;
    memory.copy(this.wordsOf(page), words, 4 * this.steadyBits[page].length);
    store<i32>(set + 4 * page, batch, BATCHES);
    store<i32>(set, load<i32>(set, PRESENT) | (1 << page), PRESENT);
    store<bool>(set, true, CHANGED);
  }

  /** For pages without an issue number: one that changes within its batch shows that the others are out of date. */
  keepUnnumbered(page: i32, words: usize, batch: i32): void {
    if (this.has(page) && this.batchOf(page) === batch && !this.holds(page, words)) store<i32>(this.set, 0, PRESENT);
    this.keep(page, words, batch);
  }

  /** Reports the set if all its pages are here, and all but the last `unnumbered` are of one batch. */
  reportIfComplete(detail: f64 = 0, unnumbered: i32 = 0): void {
    const pages = this.steadyBits.length;
    if (load<i32>(this.set, PRESENT) !== (1 << pages) - 1) return;
    for (let page = 1; page < pages - unnumbered; page++) if (this.batchOf(page) !== this.batchOf(0)) return;
    store<bool>(this.set, false, CHANGED);
    reportPages(this.message, this.satellite, detail, this.wordsOf(0), pages, this.wordBits);
  }

  private has(page: i32): bool {
    return (load<i32>(this.set, PRESENT) & (1 << page)) !== 0;
  }

  private batchOf(page: i32): i32 {
    return load<i32>(this.set + 4 * page, BATCHES);
  }

  private wordsOf(page: i32): usize {
    return this.set + WORDS + page * PAGE_BYTES;
  }
}
