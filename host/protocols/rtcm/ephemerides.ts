// Messages 1019, 1020, 1042, 1044, 1045 and 1046 (RTCM 10403.3, 3.5.7 onward).

import { BEIDOU, GALILEO, GLONASS, GPS, QZSS } from "../../../assembly/contract/constellations.js";
import { soundChannel } from "../../../assembly/contract/soundness.js";
import { satelliteOf } from "../../model/names.js";
import type { Ephemeris, GlonassEphemeris } from "../../model/orbits.js";
import { BEIDOU_FIRST_WEEK, GALILEO_FIRST_WEEK, nearestTime, WEEK_S } from "../../model/time.js";
import { beidouMessage } from "../../navigation/beidou.js";
import { signMagnitudeBits } from "../../navigation/bits.js";
import { glonassTime, readMotion, TB_UNIT_S } from "../../navigation/glonass.js";
import {
  type Elements,
  type Field,
  galileoHealth,
  type KeplerStatus,
  keplerEphemeris,
  type Layout,
  readElements,
  SCALES,
  signedField,
  sisaMetres,
  unsignedField,
  uraMetres,
} from "../../navigation/kepler.js";
import { fitHours } from "../../navigation/lnav.js";
import type { NavigationRelay } from "../../navigation/relay.js";
import { FIRST_SBAS_ID } from "./header.js";
import type { Message } from "./message.js";

export const GLONASS_EPHEMERIS = 1020;
export const GLONASS_EPHEMERIS_BITS = 360;
export const GPS_ERA_S = 1024 * WEEK_S;
/** No satellite sends an ephemeris that is further than this from its reference time. */
export const MAX_EPHEMERIS_AGE_S = 4 * 3600;

interface Values {
  satellite: number;
  unsigned(name: string): number;
  signed(name: string): number;
}

interface Format {
  system: number;
  bits: number;
  fields: Layout & Record<string, Field>;
  scales: Elements;
  firstWeek: number;
  status(values: Values): Omit<KeplerStatus, "satellite" | "sentAt">;
}

/** Fields in their order after the message number, each as `name:bits`. */
function sequence(text: string): Pick<Format, "bits" | "fields"> {
  const fields: Record<string, Field> = {};
  let bits = 12;
  for (const [name, length] of text.split(/\s+/).map((field) => field.split(":"))) {
    fields[name] = [bits, Number(length)];
    bits += Number(length);
  }
  return { bits, fields: fields as Format["fields"] };
}

const orbit = (harmonic: number, toe: number) =>
  `crs:${harmonic} deltaN:16 m0:32 cuc:${harmonic} eccentricity:32 cus:${harmonic} sqrtA:32 toe:${toe} ` +
  `cic:${harmonic} omega0:32 cis:${harmonic} i0:32 crc:${harmonic} omega:32 omegaDot:24`;

const GALILEO_START = `id:6 week:12 iod:10 sisa:8 iDot:14 toc:14 af2:6 af1:21 af0:31 ${orbit(16, 14)} groupDelay1S:10`;

const LNAV = {
  scales: SCALES.lnav,
  firstWeek: 0,
  status: ({ satellite, unsigned }) => ({
    message: "LNAV",
    iode: unsigned("iode"),
    iodc: unsigned("iodc"),
    health: unsigned("health"),
    accuracyM: uraMetres(unsigned("ura")),
    fitHours: fitHours(satellite, unsigned("fit")),
  }),
} satisfies Partial<Format>;

const GALILEO_FORMAT = { system: GALILEO, scales: SCALES.galileo, firstWeek: GALILEO_FIRST_WEEK };
const galileoStatus = ({ unsigned }: Values) => ({
  iode: unsigned("iod"),
  iodc: unsigned("iod"),
  accuracyM: sisaMetres(unsigned("sisa")),
});

const FORMATS: Record<number, Format | undefined> = {
  1019: {
    ...LNAV,
    system: GPS,
    ...sequence(`id:6 week:10 ura:4 codes:2 iDot:14 iode:8 toc:16 af2:8 af1:16 af0:22 iodc:10 ${orbit(16, 16)}
      groupDelay1S:8 health:6 dataFlag:1 fit:1`),
  },
  1044: {
    ...LNAV,
    system: QZSS,
    ...sequence(`id:4 toc:16 af2:8 af1:16 af0:22 iode:8 ${orbit(16, 16)} iDot:14 codes:2 week:10 ura:4 health:6
      groupDelay1S:8 iodc:10 fit:1`),
  },
  1045: {
    ...GALILEO_FORMAT,
    ...sequence(`${GALILEO_START} e5aStatus:2 e5aValidity:1`),
    status: (values) => ({
      ...galileoStatus(values),
      message: "FNAV",
      health: galileoHealth("E5a", values.unsigned("e5aValidity"), values.unsigned("e5aStatus")),
    }),
  },
  1046: {
    ...GALILEO_FORMAT,
    ...sequence(`${GALILEO_START} groupDelay2:10 e5bStatus:2 e5bValidity:1 e1Status:2 e1Validity:1`),
    status: (values) => ({
      ...galileoStatus(values),
      message: "INAV",
      health:
        galileoHealth("E5b", values.unsigned("e5bValidity"), values.unsigned("e5bStatus")) |
        galileoHealth("E1B", values.unsigned("e1Validity"), values.unsigned("e1Status")),
      groupDelay2S: values.signed("groupDelay2") * SCALES.galileo.groupDelay1S,
    }),
  },
  1042: {
    system: BEIDOU,
    scales: SCALES.beidou,
    firstWeek: BEIDOU_FIRST_WEEK,
    ...sequence(`id:6 week:13 ura:4 iDot:14 iode:5 toc:17 af2:11 af1:22 af0:24 iodc:5 ${orbit(18, 17)}
      groupDelay1S:10 groupDelay2:10 health:1`),
    status: ({ satellite, unsigned, signed }) => ({
      message: beidouMessage(satellite),
      iode: unsigned("iode"),
      iodc: unsigned("iodc"),
      health: unsigned("health"),
      accuracyM: uraMetres(unsigned("ura")),
      groupDelay2S: signed("groupDelay2") * SCALES.beidou.groupDelay1S,
    }),
  },
};

export function isEphemeris(type: number): boolean {
  return type === GLONASS_EPHEMERIS || FORMATS[type] !== undefined;
}

function formatOf(message: Message): Format | undefined {
  const format = FORMATS[message.type];
  return format && message.bits >= format.bits ? format : undefined;
}

/** A Keplerian ephemeris's reference time if its week is taken at its word, and whether that week is modulo 1024. */
export function statedTime(message: Message): { time: number; repeats: boolean } | undefined {
  const format = formatOf(message);
  if (!format) return undefined;
  const { bytes } = message;
  const week = format.firstWeek + unsignedField(bytes, format.fields.week);
  const time = week * WEEK_S + unsignedField(bytes, format.fields.toe) * format.scales.toe;
  return { time, repeats: format.firstWeek === 0 };
}

/**
 * Some encoders give the week of the reference time and some the week of sending. Any other week is that of an old
 * ephemeris, which must not pass for a new one.
 */
function roughReferenceTime(stated: number, now: number): number {
  const time = nearestTime(stated, GPS_ERA_S, now);
  const isFresh = Math.abs(nearestTime(time, WEEK_S, now) - now) < MAX_EPHEMERIS_AGE_S;
  const weekStart = Math.floor(time / WEEK_S) * WEEK_S;
  const wasSentInWeek = now > weekStart - MAX_EPHEMERIS_AGE_S && now < weekStart + WEEK_S + MAX_EPHEMERIS_AGE_S;
  return isFresh && wasSentInWeek ? now : time;
}

function readGlonass(message: Message, navigation: NavigationRelay): GlonassEphemeris | undefined {
  if (message.bits < GLONASS_EPHEMERIS_BITS) return undefined;
  const satellite = satelliteOf(GLONASS, message.unsigned(12, 6));
  if (satellite < 0) return undefined;
  const { bytes } = message;
  return {
    kind: "glonass",
    satellite,
    channel: soundChannel(message.unsigned(18, 5) - 7),
    toe: glonassTime(message.unsigned(41, 7) * TB_UNIT_S, navigation),
    sentAt: glonassTime(message.unsigned(27, 5) * 3600 + message.unsigned(32, 7) * 30, navigation),
    health: message.unsigned(39, 1),
    ageDays: message.unsigned(258, 5),
    ...readMotion(bytes, [48, 104, 160], 24, 51),
    clockBiasS: 0 - signMagnitudeBits(bytes, 231, 22) * 2 ** -30,
    gamma: signMagnitudeBits(bytes, 217, 11) * 2 ** -40,
    groupDelay1S: signMagnitudeBits(bytes, 253, 5) * 2 ** -30,
  };
}

/** The stream's clock must be set. */
export function readEphemeris(message: Message, navigation: NavigationRelay): Ephemeris | undefined {
  if (message.type === GLONASS_EPHEMERIS) return readGlonass(message, navigation);
  const format = formatOf(message);
  const stated = statedTime(message);
  if (!format || !stated) return undefined;
  const { bytes } = message;
  const unsigned = (name: string) => unsignedField(bytes, format.fields[name]);
  const satellite = satelliteOf(format.system, unsigned("id"));
  if (satellite < 0 || (format.system === GPS && unsigned("id") >= FIRST_SBAS_ID)) return undefined;
  const status = format.status({ satellite, unsigned, signed: (name) => signedField(bytes, format.fields[name]) });
  const sentAt = Math.round(navigation.clock.now);
  const elements = readElements(bytes, format.fields, format.scales);
  return keplerEphemeris(elements, { ...status, satellite, sentAt }, roughReferenceTime(stated.time, sentAt));
}
