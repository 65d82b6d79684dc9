// The frames that carry the satellites' raw bits (F9 interface description, 3.17.9; mosaic-X5 reference guide, 4.2.2).

import { BEIDOU, GALILEO, GLONASS, GPS, QZSS } from "../../contract/constellations";
import {
  BDS_RAW,
  GAL_RAW_FNAV,
  GAL_RAW_INAV,
  GLO_RAW_CA,
  GPS_RAW_CA,
  PROTOCOL_SBF,
  PROTOCOL_UBX,
  QZS_RAW_L1CA,
  RXM_SFRB,
  RXM_SFRBX,
  SBF_BODY,
  UBX_HEADER_BYTES,
  UBX_OVERHEAD_BYTES,
} from "../../contract/frame-layout";
import { soundChannel } from "../../contract/soundness";
import { now, tagged, timeOfTag } from "../clock";
import { onTimeTag } from "../host";
import { byteAt, littleEndian16, reserve } from "../memory";
import { legacySatellite, sbfSatellite, systemOf, UBX_SIGNAL_IDS, ubxSatellite } from "../numbering";
import { readBeidouSubframe } from "./beidou";
import { readFnavPage, readInavPage } from "./galileo";
import { readGlonassString } from "./glonass";
import { readLnavSubframe } from "./lnav";
import { PAGE_WORDS, setWord, wordAt, wordBits } from "./words";

const GLONASS_WORDS = 3;
const GALILEO_WORDS = 8;

const SFRBX_HEADER_BYTES = 8;
const SFRB_BYTES = 42;
/** The sigIds, as bits, that carry the navigation messages that are decoded. */
const LNAV_SIGNALS = (1 << 0) | (1 << 12);
const INAV_SIGNALS = (1 << 0) | (1 << 1) | (1 << 5);
const FNAV_SIGNALS = 1 << 3;
const BEIDOU_SIGNALS = 0b11111 | (1 << 10);
/** u-blox pads each half of an I/NAV page to four words. SBF leaves out the tail of the even half. */
const UBX_ODD_START = 128;
const SBF_ODD_START = 114;
const SBF_BITS = 20;

const repacked = reserve(4 * PAGE_WORDS);

/** -1 for any other block. */
function systemOfRawBlock(type: i32): i32 {
  if (type === GPS_RAW_CA) return GPS;
  if (type === GAL_RAW_FNAV || type === GAL_RAW_INAV) return GALILEO;
  if (type === GLO_RAW_CA) return GLONASS;
  if (type === BDS_RAW) return BEIDOU;
  return type === QZS_RAW_L1CA ? QZSS : -1;
}

export function holdsPage(protocol: i32, type: i32): bool {
  if (protocol === PROTOCOL_UBX) return type === RXM_SFRBX || type === RXM_SFRB;
  return protocol === PROTOCOL_SBF && systemOfRawBlock(type) >= 0;
}

/** Reads a whole frame of a type that `holdsPage`. */
export function readPage(type: i32, start: usize, length: i32): void {
  if (type === RXM_SFRBX) readSfrbx(start + UBX_HEADER_BYTES, length - UBX_OVERHEAD_BYTES);
  else if (type === RXM_SFRB) readSfrb(start + UBX_HEADER_BYTES, length - UBX_OVERHEAD_BYTES);
  else readRawBlock(type, start, length);
}

function readSfrbx(payload: usize, length: i32): void {
  const count = (length - SFRBX_HEADER_BYTES) >> 2;
  if (count < GLONASS_WORDS || count > PAGE_WORDS) return;
  const satellite = ubxSatellite(byteAt(payload), byteAt(payload + 1));
  // Early firmware leaves the sigId at 0; the pages' own checks then tell the messages apart.
  const sigId = byteAt(payload + 2);
  if (satellite < 0 || sigId >= UBX_SIGNAL_IDS) return;

  const words = payload + SFRBX_HEADER_BYTES;
  const system = systemOf(satellite);
  const signal = 1 << sigId;
  if (system === GALILEO && count >= GALILEO_WORDS) {
    if (signal & INAV_SIGNALS) readInavPage(satellite, words, UBX_ODD_START);
    else if (signal & FNAV_SIGNALS) readFnavPage(satellite, words);
  } else if (system === GLONASS) {
    readGlonassString(satellite, soundChannel(byteAt(payload + 3) - 7), words);
  } else if (count === PAGE_WORDS) {
    if (system === BEIDOU && signal & BEIDOU_SIGNALS) readBeidouSubframe(satellite, words);
    else if ((system === GPS || system === QZSS) && signal & LNAV_SIGNALS) readLnavSubframe(satellite, words, true);
  }
}

/** The receiver has checked the parity and removed it. */
function readSfrb(payload: usize, length: i32): void {
  const satellite = length === SFRB_BYTES ? legacySatellite(byteAt(payload + 1)) : -1;
  if (satellite < 0 || systemOf(satellite) !== GPS) return;
  for (let i = 0; i < PAGE_WORDS; i++) setWord(repacked, i, wordAt(payload + 2, i) << 6);
  readLnavSubframe(satellite, repacked, false);
}

function readRawBlock(type: i32, start: usize, length: i32): void {
  const system = systemOfRawBlock(type);
  const count = system === GLONASS ? GLONASS_WORDS : system === GALILEO ? GALILEO_WORDS : PAGE_WORDS;
  if (length < SBF_BITS + 4 * count) return;
  const satellite = sbfSatellite(byteAt(start + SBF_BODY));
  const passedCheck = byteAt(start + SBF_BODY + 1) === 1;
  if (satellite < 0 || systemOf(satellite) !== system || !passedCheck) return;
  const time = timeOfTag(littleEndian16(start + 12), f64(load<u32>(start + 8)) / 1000);
  if (!isNaN(time) && !(tagged && time === now)) onTimeTag(time);

  const words = start + SBF_BITS;
  if (type === GAL_RAW_FNAV) readFnavPage(satellite, words);
  else if (type === GAL_RAW_INAV) readInavPage(satellite, words, SBF_ODD_START);
  else if (type === GLO_RAW_CA) readGlonassString(satellite, soundChannel(byteAt(start + 18) - 8), words);
  else if (type === BDS_RAW) readBeidouSubframe(satellite, inWordsOf30(words));
  else readLnavSubframe(satellite, words, true);
}

/** SBF packs BeiDou's ten words of 30 bits without gaps. */
function inWordsOf30(words: usize): usize {
  for (let i = 0; i < PAGE_WORDS; i++) setWord(repacked, i, wordBits(words, 30 * i, 30));
  return repacked;
}
