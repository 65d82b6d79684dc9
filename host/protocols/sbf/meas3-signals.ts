// The sub-blocks of Meas3Ranges. The reference guide withholds them; Septentrio's sbfread_meas.c shows their layout.
// A satellite has a master signal and then slaves, which are coded against the master. Each comes in full, short or
// long, or as a delta from the reference epoch. A phase field of zero is no phase.
import { isPCode } from "./numbering.js";

/** One signal of one satellite. */
export class Meas3Signal {
  codeM = Number.NaN;
  phaseCycles = Number.NaN;
  cn0 = Number.NaN;
  /** 0 while the half cycle is unresolved. */
  lockIndicator = 0;
  /** A delta is sent only while lock has held since the reference epoch. */
  isDelta = false;
  /** Of a master: the slaves' indices as bits, and the rate by which its deltas are predicted. */
  slaveMask = 0;
  rateMmPerS = 0;
  // From the blocks that may follow Meas3Ranges.
  fineCn0 = 0;
  dopplerHz = Number.NaN;

  /** `index` is its place among its system's signals, and `number` SBF's signal number. */
  constructor(
    readonly index: number,
    readonly number: number,
    readonly wavelengthM: number,
  ) {}
}

/** Thrown where a block contradicts itself or its length. */
export class Meas3Error extends Error {}

/** Reads fields from the lowest bit of each byte up. */
export class BitReader {
  private at: number;

  constructor(
    private readonly bytes: Uint8Array,
    start: number,
    private readonly end: number,
  ) {
    this.at = 8 * start;
  }

  /** The next whole byte, which stays unread. */
  get nextByte(): number {
    return this.bytes[this.at >> 3];
  }

  /** Up to 32 bits. */
  take(length: number): number {
    const first = this.at >> 3;
    const shift = this.at & 7;
    this.at += length;
    if (this.at > 8 * this.end) throw new Meas3Error();
    let value = 0;
    for (let byte = (this.at - 1) >> 3; byte >= first; byte--) value = value * 256 + this.bytes[byte];
    return length === 32 ? Math.floor(value / (1 << shift)) >>> 0 : (value / (1 << shift)) & (-1 >>> (32 - length));
  }

  /** A field in thousandths, in which half of its range stands for zero. */
  centred(length: number): number {
    return (this.take(length) - (1 << (length - 1))) * 0.001;
  }

  /** As `centred`, but a field of zero is NaN. */
  phase(length: number): number {
    const field = this.take(length);
    return field === 0 ? Number.NaN : (field - (1 << (length - 1))) * 0.001;
  }
}

/** What a satellite's sub-blocks need from outside. */
export interface Meas3Satellite {
  create(index: number): Meas3Signal;
  /** The signal of a short master, and the range that its code is counted from. */
  shortIndex: number;
  baseRangeM: number;
  hasRates: boolean;
  /** Its signals in the reference epoch, master first, and the time since then. */
  reference: readonly Meas3Signal[];
  elapsedMs: number;
}

const RATE_STEP_MM_PER_S = 64;
const longCn0 = (field: number, { number }: Meas3Signal): number => field + (isPCode(number) ? 0 : 10);

function readShortMaster(bits: BitReader, { create, shortIndex, baseRangeM }: Meas3Satellite): Meas3Signal {
  const master = create(shortIndex);
  const [, carrierCycles, highBit] = [bits.take(1), bits.phase(18), bits.take(1)];
  master.lockIndicator = bits.take(3);
  master.cn0 = bits.take(5) + 24;
  master.slaveMask = bits.take(4) << (shortIndex + 1);
  master.codeM = baseRangeM + (highBit * 0x100000000 + bits.take(32)) * 0.001;
  master.phaseCycles = master.codeM / master.wavelengthM + carrierCycles;
  return master;
}

function readLongMaster(bits: BitReader, { create }: Meas3Satellite): Meas3Signal {
  const [, highBits, carrierCycles, lockIndicator] = [bits.take(2), bits.take(4), bits.phase(22), bits.take(4)];
  const [lowBits, cn0, firstMask, continues] = [bits.take(32), bits.take(6), bits.take(9), bits.take(1)];
  const mask = firstMask | (continues ? (bits.take(8) & 127) << 9 : 0);
  if (mask === 0) throw new Meas3Error();
  const master = create(31 - Math.clz32(mask & -mask));
  master.slaveMask = mask & (mask - 1);
  master.lockIndicator = lockIndicator;
  master.cn0 = longCn0(cn0, master);
  master.codeM = (highBits * 0x100000000 + lowBits) * 0.001;
  master.phaseCycles = master.codeM / master.wavelengthM + carrierCycles;
  return master;
}

function readDeltaMaster(bits: BitReader, { create, reference: [before], elapsedMs }: Meas3Satellite): Meas3Signal {
  if (!before) throw new Meas3Error();
  const master = create(before.index);
  let changeM = Math.trunc((before.rateMmPerS * elapsedMs) / 1000) * 0.001;
  const kind = bits.take(4) >> 2;
  if (kind === 3) {
    const highBits = bits.take(4);
    changeM += ((highBits << 13) + bits.take(13) - 65536) * 0.001;
    master.cn0 = before.cn0 + bits.take(3) - 4;
  } else {
    changeM += bits.centred(14);
    master.cn0 = before.cn0 + kind - 1;
  }
  master.codeM = before.codeM + changeM;
  master.phaseCycles = before.phaseCycles + changeM / master.wavelengthM + bits.phase(kind === 3 ? 16 : 14);
  master.slaveMask = before.slaveMask;
  master.lockIndicator = before.lockIndicator;
  master.isDelta = true;
  return master;
}

function readMaster(bits: BitReader, satellite: Meas3Satellite): Meas3Signal {
  if ((bits.nextByte & 3) === 2) return readDeltaMaster(bits, satellite);
  const master = bits.nextByte & 1 ? readShortMaster(bits, satellite) : readLongMaster(bits, satellite);
  if (satellite.hasRates) master.rateMmPerS = ((bits.take(16) << 16) >> 16) * RATE_STEP_MM_PER_S;
  return master;
}

function readShortSlave(bits: BitReader, slave: Meas3Signal, master: Meas3Signal): void {
  const [, residualCycles, delayM] = [bits.take(1), bits.phase(16), bits.take(15) * 0.001 - 10];
  // The ionosphere delays the longer wave more, and the field has more room on that side.
  const ratio = slave.wavelengthM / master.wavelengthM;
  slave.codeM = Number.isNaN(ratio) ? ratio : master.codeM + (ratio > 1 ? delayM : -delayM);
  const predictedCycles = (master.phaseCycles - master.codeM / master.wavelengthM) * ratio;
  slave.phaseCycles = slave.codeM / slave.wavelengthM + predictedCycles + residualCycles;
  slave.lockIndicator = bits.take(3);
  slave.cn0 = isPCode(slave.number) ? master.cn0 - 3 - bits.take(5) : bits.take(5) + 24;
}

function readLongSlave(bits: BitReader, slave: Meas3Signal, master: Meas3Signal): void {
  const [, carrierCycles, lockIndicator, highBits] = [bits.take(2), bits.phase(22), bits.take(4), bits.take(4) & 7];
  slave.codeM = master.codeM + ((highBits << 16) + bits.take(16) - 262144) * 0.001;
  slave.phaseCycles = slave.codeM / slave.wavelengthM + carrierCycles;
  slave.lockIndicator = lockIndicator;
  slave.cn0 = longCn0(bits.take(8) & 63, slave);
}

function readDeltaSlave(bits: BitReader, slave: Meas3Signal, master: Meas3Signal, { reference }: Meas3Satellite): void {
  const [, codeResidualM, cn0Change, residualCycles] = [bits.take(2), bits.centred(12), bits.take(2), bits.centred(8)];
  const before = reference.find(({ index }) => index === slave.index);
  if (!before || reference[0].index !== master.index) return;
  const masterChangeM = (master.phaseCycles - reference[0].phaseCycles) * master.wavelengthM;
  const changeCycles = masterChangeM / slave.wavelengthM + residualCycles;
  slave.phaseCycles = before.phaseCycles + changeCycles;
  slave.codeM = before.codeM + changeCycles * slave.wavelengthM + codeResidualM;
  slave.cn0 = before.cn0 + cn0Change - 2;
  slave.lockIndicator = before.lockIndicator;
  slave.isDelta = true;
}

/** A satellite's signals, master first. */
export function readSignals(bits: BitReader, satellite: Meas3Satellite): Meas3Signal[] {
  const master = readMaster(bits, satellite);
  const signals = [master];
  for (let index = 1; master.slaveMask >> index > 0; index++) {
    if (((master.slaveMask >> index) & 1) === 0) continue;
    const slave = satellite.create(index);
    const read = bits.nextByte & 1 ? readShortSlave : bits.nextByte & 2 ? readDeltaSlave : readLongSlave;
    read(bits, slave, master, satellite);
    signals.push(slave);
  }
  return signals;
}
