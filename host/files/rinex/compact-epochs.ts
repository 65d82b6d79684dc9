// Compact RINEX 1 and 3 (Hatanaka 2008, Bulletin of the Geographical Survey Institute 55), decoded straight into
// the epoch. Text is sent as its changes since the last epoch, and each observation as a difference of some order.
import { systemOf } from "../../model/names.js";
import { SATELLITES } from "../../model/signals.js";
import { isBlank, MINUS, SPACE, ZERO } from "../fields.js";
import { NOT_A_SATELLITE, readSatellite } from "../satellites.js";
import { EPOCH_MARK, EpochReader, MAX_SATELLITES } from "./epoch-reader.js";
import { MAX_TYPES } from "./observation-header.js";

const AMPERSAND = 0x26;
const MAX_ORDER = 5;
const TERMS = MAX_ORDER + 1;
const NO_ARC = -1;
/** An F14.3 in thousandths. Below this every sum is an exact double. */
const MAX_VALUE = 1e13;

/** One satellite's series, one for each observation type. */
class Arcs {
  /** The value, then its differences of rising order. */
  readonly terms = new Float64Array(MAX_TYPES * TERMS);
  readonly orders = new Int8Array(MAX_TYPES);
  readonly fullOrders = new Int8Array(MAX_TYPES);
  readonly indicators = new Uint8Array(MAX_TYPES);
  lastEpoch = -1;

  reset(): void {
    this.orders.fill(NO_ARC);
    this.indicators.fill(SPACE);
  }

  start(type: number, fullOrder: number, value: number): number {
    this.orders[type] = 0;
    this.fullOrders[type] = fullOrder;
    this.terms[type * TERMS] = value;
    return value;
  }

  /** The next value, or NaN if the series was never started. */
  advance(type: number, difference: number): number {
    let order = this.orders[type];
    if (order === NO_ARC) return Number.NaN;
    if (order < this.fullOrders[type]) this.orders[type] = ++order;
    const terms = this.terms;
    const first = type * TERMS;
    let value = difference;
    terms[first + order] = value;
    for (let term = first + order - 1; term >= first; term--) {
      value += terms[term];
      terms[term] = value;
    }
    return value;
  }
}

export class CompactEpochs extends EpochReader {
  private readonly isVersion1 = this.header.version < 3;
  private readonly listColumn = this.isVersion1 ? 32 : 41;
  private readonly epochLine = Buffer.alloc(this.listColumn + 3 * MAX_SATELLITES);
  private readonly arcs = new Array<Arcs | undefined>(SATELLITES).fill(undefined);
  private hasEpochLine = false;
  private epochNumber = 0;
  private awaitsClock = false;

  override readLine(bytes: Buffer, start: number, end: number, mayBeCut: boolean): void {
    if (this.awaitsClock) this.awaitsClock = false;
    else super.readLine(bytes, start, end, mayBeCut);
  }

  override lose(cause?: string): void {
    this.hasEpochLine = this.awaitsClock = false;
    this.builder.discard();
    super.lose(cause);
  }

  protected override recovery(): string {
    return "each Hatanaka epoch builds on the one before, so all is skipped up to the next full epoch line, if any";
  }

  protected isEpochLine(bytes: Buffer, start: number, end: number): boolean {
    return start < end && bytes[start] === (this.isVersion1 ? AMPERSAND : EPOCH_MARK);
  }

  protected readEpochLine(bytes: Buffer, start: number, end: number): boolean {
    const line = this.epochLine;
    if (this.isEpochLine(bytes, start, end)) {
      this.builder.deliver();
      line.fill(SPACE);
      this.hasEpochLine = true;
      // No series continues across a full epoch line.
      this.epochNumber++;
    } else if (bytes[start] === AMPERSAND) return true;
    else if (!this.hasEpochLine || bytes[start] !== SPACE) return false;
    for (let at = start, column = 0; at < end && column < line.length; at++, column++) {
      if (bytes[at] !== SPACE) line[column] = bytes[at] === AMPERSAND ? SPACE : bytes[at];
    }
    this.epochNumber++;
    const begun = this.builder.begun;
    if (!this.open(line, 0, line.length)) return false;
    this.awaitsClock = this.hasEpochLine = this.builder.begun > begun;
    return true;
  }

  protected readRecord(bytes: Buffer, start: number, end: number, mayBeCut: boolean): void {
    const satellite = readSatellite(this.epochLine, this.listColumn + 3 * this.done, this.header.defaultSystem);
    // A difference that lost its last digits still looks like a number.
    const stop = mayBeCut ? Math.max(start, bytes.lastIndexOf(SPACE, end - 1)) : end;
    if (satellite === NOT_A_SATELLITE || (satellite >= 0 && !this.readDifferences(satellite, bytes, start, stop))) {
      this.lose(`an unreadable record; ${this.recovery()}`);
      this.readBetweenEpochs(bytes, start, end);
      return;
    }
    this.completeSatellite(satellite);
    if (mayBeCut && this.done === this.count) this.context.damage("the last line has no end, so it may be cut short");
  }

  private arcsOf(satellite: number): Arcs {
    this.arcs[satellite] ??= new Arcs();
    const arcs = this.arcs[satellite];
    if (arcs.lastEpoch !== this.epochNumber - 1) arcs.reset();
    arcs.lastEpoch = this.epochNumber;
    return arcs;
  }

  /** One field for each type, parted by single spaces, then the changes to the indicators. */
  private readDifferences(satellite: number, bytes: Buffer, start: number, end: number): boolean {
    const { typeCount } = this.header.layouts[systemOf(satellite)];
    const arcs = this.arcsOf(satellite);
    const values = this.builder.values;
    let at = start;
    for (let type = 0; type < typeCount; type++, at++) {
      if (at >= end || bytes[at] === SPACE) {
        arcs.orders[type] = NO_ARC;
        values[type] = 0;
        if (this.isVersion1) arcs.indicators[type] = SPACE;
        continue;
      }
      const startsArc = at + 1 < end && bytes[at + 1] === AMPERSAND;
      const fullOrder = bytes[at] - ZERO;
      if (startsArc && (fullOrder < 0 || fullOrder > MAX_ORDER)) return false;
      if (startsArc) at += 2;
      const isNegative = bytes[at] === MINUS;
      if (isNegative) at++;
      let number = 0;
      for (; at < end && bytes[at] !== SPACE; at++) {
        const digit = bytes[at] - ZERO;
        if (digit < 0 || digit > 9) return false;
        number = number * 10 + digit;
      }
      if (isNegative) number = 0 - number;
      const value = startsArc ? arcs.start(type, fullOrder, number) : arcs.advance(type, number);
      if (!(Math.abs(value) < MAX_VALUE)) return false;
      values[type] = value / 1000;
    }
    return this.readIndicators(arcs, typeCount, bytes, at, end);
  }

  /** Two characters for each type: loss of lock, then signal strength. */
  private readIndicators(arcs: Arcs, typeCount: number, bytes: Buffer, start: number, end: number): boolean {
    const { indicators } = this.builder;
    for (let type = 0, at = start; type < typeCount; type++, at += 2) {
      if (at < end && bytes[at] !== SPACE) arcs.indicators[type] = bytes[at] === AMPERSAND ? SPACE : bytes[at];
      indicators[type] = arcs.indicators[type];
    }
    return typeCount === 0 || isBlank(bytes, start + 2 * typeCount, end);
  }
}
