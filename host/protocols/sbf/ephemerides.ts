// The blocks in which the receiver gives ephemerides that it has decoded (mosaic-X5 reference guide, 4.2.3 to 4.2.7).

import { soundChannel } from "../../../assembly/contract/soundness.js";
import type { GlonassEphemeris, KeplerEphemeris, Vector } from "../../model/orbits.js";
import { nearestTime, WEEK_S } from "../../model/time.js";
import { beidouMessage, beidouTime } from "../../navigation/beidou.js";
import { type Elements, keplerEphemeris, SEMICIRCLE_RAD, sisaMetres, uraMetres } from "../../navigation/kepler.js";
import { fitHours } from "../../navigation/lnav.js";

const DO_NOT_USE = -2e10;
const INAV_SOURCE = 2;
const FNAV_SOURCE = 16;

/** Reads a block's fields in their order. */
export class Fields {
  constructor(
    private readonly view: DataView,
    private at: number,
  ) {}

  /** Returns where the skipped bytes start. */
  skip(bytes: number): number {
    this.at += bytes;
    return this.at - bytes;
  }

  u1 = (): number => this.view.getUint8(this.skip(1));
  i1 = (): number => this.view.getInt8(this.skip(1));
  u2 = (): number => this.view.getUint16(this.skip(2), true);
  u4 = (): number => this.view.getUint32(this.skip(4), true);
  f4 = (): number => this.view.getFloat32(this.skip(4), true);
  f8 = (): number => this.view.getFloat64(this.skip(8), true);
}

/** RINEX has a group delay that is not known as zero. */
const delayOrZero = (seconds: number): number => (seconds === DO_NOT_USE ? 0 : seconds);

/** From t_oc to IDOT, which GPS, QZSS and BeiDou share. */
function readElements({ u4, f4, f8 }: Fields, groupDelay1S: number): Elements {
  return {
    groupDelay1S,
    toc: u4(),
    af2: f4(),
    af1: f4(),
    af0: f4(),
    crs: f4(),
    deltaN: f4() * SEMICIRCLE_RAD,
    m0: f8() * SEMICIRCLE_RAD,
    cuc: f4(),
    eccentricity: f8(),
    cus: f4(),
    sqrtA: f8(),
    toe: u4(),
    cic: f4(),
    omega0: f8() * SEMICIRCLE_RAD,
    cis: f4(),
    i0: f8() * SEMICIRCLE_RAD,
    crc: f4(),
    omega: f8() * SEMICIRCLE_RAD,
    omegaDot: f4() * SEMICIRCLE_RAD,
    iDot: f4() * SEMICIRCLE_RAD,
  };
}

/** A week modulo 1024 and the seconds into it. A receiver may log ephemerides that it stored weeks ago. */
function referenceTime(week: number, secondsOfWeek: number, sentAt: number): number {
  return nearestTime(week * WEEK_S + secondsOfWeek, 1024 * WEEK_S, sentAt);
}

/** GPSNav and QZSNav. As for the others below, `fields` stands after the satellite's number. */
export function readLnav(fields: Fields, satellite: number, sentAt: number): KeplerEphemeris | undefined {
  const { u1, u2, f4 } = fields;
  fields.skip(4);
  const [accuracyM, health] = [uraMetres(u1()), u1()];
  fields.skip(1);
  const [iodc, iode, thirdIode, fit] = [u2(), u1(), u1(), fitHours(satellite, u1())];
  fields.skip(1);
  const elements = readElements(fields, delayOrZero(f4()));
  fields.skip(2);
  const status = { satellite, message: "LNAV", sentAt, iode, iodc, health, accuracyM, fitHours: fit } as const;
  return iode === thirdIode ? keplerEphemeris(elements, status, referenceTime(u2(), elements.toe, sentAt)) : undefined;
}

export function readBeidou(fields: Fields, satellite: number, sentAt: number): KeplerEphemeris {
  const { u1, u2, f4 } = fields;
  fields.skip(3);
  const [accuracyM, health, iodc, iode] = [uraMetres(u1()), u1(), u1(), u1()];
  fields.skip(2);
  const [groupDelay1S, groupDelay2S] = [delayOrZero(f4()), delayOrZero(f4())];
  const elements = readElements(fields, groupDelay1S);
  fields.skip(2);
  const status = { satellite, message: beidouMessage(satellite), sentAt, iode, iodc, health, accuracyM, groupDelay2S };
  return keplerEphemeris(elements, status, beidouTime(u2(), elements.toe));
}

/** Health_OSSOL has a flag and three bits for each of E1-B, E5b and E5a. RINEX keeps those of the message's signals. */
function galileoHealth(bits: number, isInav: boolean): number {
  const signal = (start: number) => ((bits >> start) & 1 ? (bits >> (start + 1)) & 7 : 0);
  return isInav ? signal(0) | (signal(4) << 6) : signal(8) << 3;
}

export function readGalileo(fields: Fields, satellite: number, sentAt: number): KeplerEphemeris | undefined {
  const { u1, u2, u4, f4, f8 } = fields;
  const source = u1();
  if (source !== INAV_SOURCE && source !== FNAV_SOURCE) return undefined;
  const isInav = source === INAV_SOURCE;
  const orbit = {
    sqrtA: f8(),
    m0: f8() * SEMICIRCLE_RAD,
    eccentricity: f8(),
    i0: f8() * SEMICIRCLE_RAD,
    omega: f8() * SEMICIRCLE_RAD,
    omega0: f8() * SEMICIRCLE_RAD,
    omegaDot: f4() * SEMICIRCLE_RAD,
    iDot: f4() * SEMICIRCLE_RAD,
    deltaN: f4() * SEMICIRCLE_RAD,
  };
  const harmonics = { cuc: f4(), cus: f4(), crc: f4(), crs: f4(), cic: f4(), cis: f4() };
  const clock = { toe: u4(), toc: u4(), af2: f4(), af1: f4(), af0: f8() };
  const toe = referenceTime(u2(), clock.toe, sentAt);
  fields.skip(2);
  const [issue, health] = [u2(), galileoHealth(u2(), isInav)];
  fields.skip(1);
  const [fnavSisa, inavSisa] = [u1(), u1()];
  fields.skip(1);
  const [groupDelay1S, groupDelay2S] = [delayOrZero(f4()), delayOrZero(f4())];
  const status = isInav
    ? ({ message: "INAV", accuracyM: sisaMetres(inavSisa), groupDelay2S } as const)
    : ({ message: "FNAV", accuracyM: sisaMetres(fnavSisa) } as const);
  return keplerEphemeris(
    { ...orbit, ...harmonics, ...clock, groupDelay1S },
    { satellite, sentAt, iode: issue, iodc: issue, health, ...status },
    toe,
  );
}

export function readGlonass(fields: Fields, satellite: number, sentAt: number): GlonassEphemeris {
  const { u1, u2, u4, f4, f8 } = fields;
  const metres = (kilometres: () => number): Vector => [kilometres() * 1000, kilometres() * 1000, kilometres() * 1000];
  const channel = soundChannel(u1() - 8);
  const motion = { positionM: metres(f8), velocityMps: metres(f4), accelerationMps2: metres(f4) };
  const clock = { gamma: f4(), clockBiasS: 0 - f4(), groupDelay1S: f4() };
  const secondsOfWeek = u4();
  const toe = referenceTime(u2(), secondsOfWeek, sentAt);
  fields.skip(2);
  return {
    kind: "glonass",
    satellite,
    channel,
    toe,
    sentAt,
    ageDays: u1(),
    health: (u1() >> 2) & 1,
    ...motion,
    ...clock,
  };
}
