// What the station core has learned (assembly/tec/memory.ts), as plain data with names in place of addresses.
import { deflateSync, inflateSync } from "node:zlib";
import { TEC_SATELLITES, TEC_SYSTEMS } from "../../assembly/contract/constellations.js";
import * as layout from "../../assembly/contract/state-layout.js";
import { parseSatellite, parseSignal, satelliteName, signalName } from "../model/names.js";

export interface LearnedExports {
  memory: WebAssembly.Memory;
  forgetLearned(): void;
  calibrationTime(): number;
  resumeAt(time: number): void;
  modelRoughness(): number;
  restoreRoughness(value: number): void;
  stateSlots(): number;
  stateKey(slot: number): number;
  stateValue(slot: number): number;
  stateCovariance(a: number, b: number): number;
  stateHasPrior(slot: number): number;
  stateUsedAt(slot: number): number;
  restoreState(key: number, value: number, hasPrior: boolean, usedAt: number): number;
  restoreCovariance(a: number, b: number, value: number): void;
  arcNumberTime(): number;
  restoreArcNumberTime(time: number): void;
  lastArcNumber(satellite: number): number;
  restoreArcNumber(satellite: number, count: number): void;
  codeVarianceBuffer(): number;
  noiseFactorBuffer(): number;
  noiseFactorLength(): number;
  tripleBuffer(): number;
  multipathBuffer(): number;
  agreementBuffer(): number;
}

/** In the order of STATE_..., from 1. */
const KINDS = ["ionosphere", "bias", "receiver", "broadcastDatum"] as const;

interface FilterState {
  kind: (typeof KINDS)[number];
  /** A bias's satellite; the number of a term or a system otherwise. */
  owner: string | number;
  signals: string[];
  value: number;
  /** Whether the bias has had its broadcast or published prior. */
  hinted: boolean;
  usedAt: number;
}

interface TripleOffset {
  sat: string;
  signals: string[];
  fractionCycles: number;
  offsetTec: number;
  variance: number;
  unsteadiness: number;
}

export interface Learned {
  /** GPS seconds; absent before the first calibrated arc. */
  time?: number;
  states: FilterState[];
  /** The lower triangle, row after row, as little-endian doubles in base64. */
  covariance: string;
  codeVariances: number[];
  /** Each factor's logarithm and count of samples. Older files lack them. */
  codeNoiseFactors?: number[];
  roughness: number;
  tripleOffsets: TripleOffset[];
  /** Little-endian 16-bit integers, deflated, in base64. */
  multipathCells: string;
  multipathAgreement: number[];
  arcCounts: Record<string, number>;
  /** GPS seconds up to which `arcCounts` counts; older files have only `time`. */
  arcCountTime?: number;
}

const LARGEST_LOG = 10;
const FIELD_MASK = (1 << layout.KEY_BITS) - 1;
const SATELLITES = Array.from({ length: TEC_SATELLITES }, (_, satellite) => satellite);

function viewsOf(core: LearnedExports): {
  codeVariances: Float64Array;
  noiseFactors: Float64Array;
  triple: Float64Array;
  agreement: Float64Array;
  cells: Uint8Array;
} {
  const { buffer } = core.memory;
  return {
    codeVariances: new Float64Array(buffer, core.codeVarianceBuffer(), TEC_SYSTEMS),
    noiseFactors: new Float64Array(buffer, core.noiseFactorBuffer(), core.noiseFactorLength()),
    triple: new Float64Array(buffer, core.tripleBuffer(), TEC_SATELLITES * layout.TRIPLE_STRIDE),
    agreement: new Float64Array(buffer, core.agreementBuffer(), 4 * TEC_SYSTEMS),
    cells: new Uint8Array(buffer, core.multipathBuffer(), 2 * layout.CELLS * layout.CELL_STRIDE),
  };
}

function readState(core: LearnedExports, slot: number): FilterState {
  const [kind, owner, ...signals] = [3, 2, 1, 0].map(
    (field) => (core.stateKey(slot) >> (field * layout.KEY_BITS)) & FIELD_MASK,
  );
  return {
    kind: KINDS[kind - 1],
    owner: kind === layout.STATE_BIAS ? satelliteName(owner) : owner,
    signals: signals.filter(Boolean).map(signalName),
    value: core.stateValue(slot),
    hinted: core.stateHasPrior(slot) !== 0,
    usedAt: core.stateUsedAt(slot),
  };
}

function readTripleOffset(triple: Float64Array, satellite: number): TripleOffset[] {
  const values = triple.subarray(satellite * layout.TRIPLE_STRIDE);
  if (values[layout.TRIPLE_SIGNAL3] === 0) return [];
  const signals = [layout.TRIPLE_SIGNAL1, layout.TRIPLE_SIGNAL2, layout.TRIPLE_SIGNAL3].map((at) =>
    signalName(values[at]),
  );
  return [
    {
      sat: satelliteName(satellite),
      signals,
      fractionCycles: values[layout.TRIPLE_FRACTION_CYCLES],
      offsetTec: values[layout.TRIPLE_OFFSET_TEC],
      variance: values[layout.TRIPLE_VARIANCE],
      unsteadiness: values[layout.TRIPLE_UNSTEADINESS],
    },
  ];
}

export function readLearned(core: LearnedExports): Learned {
  const views = viewsOf(core);
  const slots = Array.from({ length: core.stateSlots() }, (_, slot) => slot).filter(
    (slot) => core.stateKey(slot) !== 0,
  );
  const covariance = Buffer.alloc(4 * slots.length * (slots.length + 1));
  let at = 0;
  for (const a of slots)
    for (const b of slots) if (b <= a) at = covariance.writeDoubleLE(core.stateCovariance(a, b), at);
  const counted = SATELLITES.filter((satellite) => core.lastArcNumber(satellite) > 0);
  return {
    time: slots.length > 0 ? core.calibrationTime() : undefined,
    states: slots.map((slot) => readState(core, slot)),
    covariance: covariance.toString("base64"),
    codeVariances: [...views.codeVariances],
    codeNoiseFactors: Array.from(views.noiseFactors, (value) => Math.round(1000 * value) / 1000),
    roughness: core.modelRoughness(),
    tripleOffsets: SATELLITES.flatMap((satellite) => readTripleOffset(views.triple, satellite)),
    multipathCells: deflateSync(views.cells, { level: 1 }).toString("base64"),
    multipathAgreement: [...views.agreement],
    arcCounts: Object.fromEntries(
      counted.map((satellite) => [satelliteName(satellite), core.lastArcNumber(satellite)]),
    ),
    arcCountTime: Number.isFinite(core.arcNumberTime()) ? core.arcNumberTime() : undefined,
  };
}

function checked(value: number, what: string, least = -Infinity): number {
  if (!Number.isFinite(value) || value < least) throw new RangeError(`its calibration has an impossible ${what}`);
  return value;
}

function writeStates(core: LearnedExports, { states, covariance, time }: Learned): void {
  const triangle = Buffer.from(covariance, "base64");
  let at = 0;
  for (const { kind, owner, signals, value, hinted, usedAt } of states) {
    const [signal1 = 0, signal2 = 0] = signals.map(parseSignal);
    const fields = [
      checked(KINDS.indexOf(kind), "kind", 0) + 1,
      typeof owner === "string" ? parseSatellite(owner) : owner,
      signal1,
      signal2,
    ];
    const key = fields.reduce((high, field) => (high << layout.KEY_BITS) | checked(field, "name", 0));
    const slot = checked(core.restoreState(key, checked(value, "value"), hinted, usedAt), "size", 0);
    for (let other = 0; other <= slot; other++, at += 8) {
      core.restoreCovariance(slot, other, checked(triangle.readDoubleLE(at), "covariance"));
    }
  }
  if (states.length > 0) core.resumeAt(checked(time ?? Number.NaN, "time"));
}

export function writeLearned(core: LearnedExports, learned: Learned): void {
  const views = viewsOf(core);
  writeStates(core, learned);
  core.restoreRoughness(checked(learned.roughness, "roughness", 0));
  views.codeVariances.set(learned.codeVariances.map((variance) => checked(variance, "variance", 0)));
  views.noiseFactors.set(
    learned.codeNoiseFactors?.map((value, at) => checked(value, "noise", at % 2 === 0 ? -LARGEST_LOG : 0)) ?? [],
  );
  for (const { sat, signals, fractionCycles, offsetTec, variance, unsteadiness } of learned.tripleOffsets) {
    const values = [...signals.map(parseSignal), fractionCycles, offsetTec, variance, unsteadiness];
    views.triple.set(
      values.map((value) => checked(value, "offset")),
      parseSatellite(sat) * layout.TRIPLE_STRIDE,
    );
  }
  views.cells.set(inflateSync(Buffer.from(learned.multipathCells, "base64"), { maxOutputLength: views.cells.length }));
  views.agreement.set(learned.multipathAgreement.map((sum) => checked(sum, "sum")));
  for (const [sat, count] of Object.entries(learned.arcCounts)) core.restoreArcNumber(parseSatellite(sat), count);
  core.restoreArcNumberTime(learned.arcCountTime ?? learned.time ?? Number.NaN);
}
