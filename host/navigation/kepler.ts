// What the Keplerian ephemerides of GPS, QZSS, Galileo and BeiDou share, whichever message carries them.

import type { KeplerEphemeris } from "../model/orbits.js";
import { BEIDOU_OFFSET_S, nearestTime, WEEK_S } from "../model/time.js";
import { POWERS_OF_TWO, twosComplement, unsignedBits } from "./bits.js";
import { PAGE_BITS } from "./page-set.js";

export const SEMICIRCLE_RAD = Math.PI;

const LNAV_SCALES = {
  toe: 16,
  toc: 16,
  sqrtA: 2 ** -19,
  eccentricity: 2 ** -33,
  i0: 2 ** -31 * SEMICIRCLE_RAD,
  omega0: 2 ** -31 * SEMICIRCLE_RAD,
  omega: 2 ** -31 * SEMICIRCLE_RAD,
  m0: 2 ** -31 * SEMICIRCLE_RAD,
  deltaN: 2 ** -43 * SEMICIRCLE_RAD,
  omegaDot: 2 ** -43 * SEMICIRCLE_RAD,
  iDot: 2 ** -43 * SEMICIRCLE_RAD,
  cuc: 2 ** -29,
  cus: 2 ** -29,
  crc: 2 ** -5,
  crs: 2 ** -5,
  cic: 2 ** -29,
  cis: 2 ** -29,
  af0: 2 ** -31,
  af1: 2 ** -43,
  af2: 2 ** -55,
  groupDelay1S: 2 ** -31,
};

export type Element = keyof typeof LNAV_SCALES;
/** In the units of `KeplerEphemeris`, but `toe` and `toc` are seconds into the week of the satellite's own system. */
export type Elements = Record<Element, number>;

/** The worth of each element's lowest bit. */
// biome-ignore format: a row is a system
export const SCALES = {
  lnav: LNAV_SCALES,
  galileo: { ...LNAV_SCALES, toe: 60, toc: 60, af0: 2 ** -34, af1: 2 ** -46, af2: 2 ** -59, groupDelay1S: 2 ** -32 },
  beidou: {
    ...LNAV_SCALES, toe: 8, toc: 8, cuc: 2 ** -31, cus: 2 ** -31, cic: 2 ** -31, cis: 2 ** -31, crc: 2 ** -6,
    crs: 2 ** -6, af0: 2 ** -33, af1: 2 ** -50, af2: 2 ** -66, groupDelay1S: 1e-10,
  },
} satisfies Record<string, Elements>;

const ELEMENTS = Object.keys(LNAV_SCALES) as Element[];
const UNSIGNED: readonly Element[] = ["toe", "toc", "sqrtA", "eccentricity"];

/** Where a number's bits are: the start and length of each piece, highest first. */
export type Field = readonly number[];
export type Layout = Record<Element, Field>;

/** A field in one page of a set, with bits counted from 0 at the start of that page. */
export function inPage(page: number, ...pieces: number[]): number[] {
  return pieces.map((value, index) => (index % 2 === 0 ? page * PAGE_BITS + value : value));
}

export function unsignedField(bytes: Uint8Array, field: Field): number {
  let value = 0;
  for (let i = 0; i < field.length; i += 2)
    value = value * POWERS_OF_TWO[field[i + 1]] + unsignedBits(bytes, field[i], field[i + 1]);
  return value;
}

export function signedField(bytes: Uint8Array, field: Field): number {
  let length = 0;
  for (let i = 1; i < field.length; i += 2) length += field[i];
  return twosComplement(unsignedField(bytes, field), length);
}

export function readElements(bytes: Uint8Array, layout: Layout, scales: Elements): Elements {
  const elements = { ...scales };
  for (const name of ELEMENTS) {
    elements[name] *= (UNSIGNED.includes(name) ? unsignedField : signedField)(bytes, layout[name]);
  }
  return elements;
}

export type KeplerStatus = Omit<KeplerEphemeris, Element | "kind"> & { sentAt: number };

/**
 * The reference times are put in the week that brings them nearest to `near`. The week in the message is that of
 * sending, which around Saturday midnight is not theirs.
 */
export function keplerEphemeris(elements: Elements, status: KeplerStatus, near = status.sentAt): KeplerEphemeris {
  const offsetS = status.message === "D1" || status.message === "D2" ? BEIDOU_OFFSET_S : 0;
  const toe = nearestTime(elements.toe + offsetS, WEEK_S, near);
  return { kind: "kepler", ...status, ...elements, toe, toc: nearestTime(elements.toc + offsetS, WEEK_S, toe) };
}

/** The nominal user range accuracy of GPS, QZSS and BeiDou (IS-GPS-200, 20.3.3.3.1.3), as RINEX writes it. */
export function uraMetres(index: number): number {
  return index <= 6 ? Math.round(10 * 2 ** (1 + index / 2)) / 10 : 2 ** (index - 2);
}

/** Galileo's signal-in-space accuracy (OS SIS ICD, 5.1.12); -1, as in RINEX, where there is no prediction. */
export function sisaMetres(index: number): number {
  if (index < 50) return index / 100;
  if (index < 75) return (50 + (index - 50) * 2) / 100;
  if (index < 100) return (100 + (index - 75) * 4) / 100;
  return index <= 125 ? (200 + (index - 100) * 16) / 100 : -1;
}

/** RINEX's health bits for one Galileo signal. */
export function galileoHealth(signal: "E1B" | "E5a" | "E5b", dataValidity: number, status: number): number {
  return (dataValidity | (status << 1)) << { E1B: 0, E5a: 3, E5b: 6 }[signal];
}
