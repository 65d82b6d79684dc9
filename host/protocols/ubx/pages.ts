// The frames that carry the satellites' raw bits (F9 interface description, 3.17.9).
import { BEIDOU, GALILEO, GLONASS, GPS, QZSS } from "../../../assembly/contract/constellations.js";
import { soundChannel } from "../../../assembly/contract/soundness.js";
import { systemOf } from "../../model/names.js";
import type { Broadcasts } from "../../navigation/broadcasts.js";
import { loadWords, newPage, PAGE_WORDS } from "../../navigation/words.js";
import { legacySatellite, ubxSatellite } from "./numbering.js";

const SFRBX_HEADER_BYTES = 8;
const SFRB_BYTES = 42;
const GLONASS_WORDS = 3;
const GALILEO_WORDS = 8;
/** The sigIds, as bits, that carry the navigation messages that are decoded. */
const LNAV_SIGNALS = (1 << 0) | (1 << 12);
const INAV_SIGNALS = (1 << 0) | (1 << 1) | (1 << 5);
const FNAV_SIGNALS = 1 << 3;
const BEIDOU_SIGNALS = 0b11111 | (1 << 10);
/** Each half of an I/NAV page is padded to four words. */
const ODD_HALF_START = 128;

const words = newPage();

export function readSfrbx(broadcasts: Broadcasts, view: DataView, payload: number, length: number): void {
  const count = (length - SFRBX_HEADER_BYTES) >> 2;
  if (count < GLONASS_WORDS || count > PAGE_WORDS) return;
  const satellite = ubxSatellite(view.getUint8(payload), view.getUint8(payload + 1));
  // Early firmware leaves the sigId at 0; the pages' own checks then tell the messages apart.
  const sigId = view.getUint8(payload + 2);
  if (satellite < 0 || sigId > 15) return;

  loadWords(words, view, payload + SFRBX_HEADER_BYTES, count);
  const system = systemOf(satellite);
  const signal = 1 << sigId;
  if (system === GALILEO && count >= GALILEO_WORDS) {
    if (signal & INAV_SIGNALS) broadcasts.inav.read(satellite, words, ODD_HALF_START);
    else if (signal & FNAV_SIGNALS) broadcasts.fnav.read(satellite, words);
  } else if (system === GLONASS) {
    broadcasts.glonass.read(satellite, words, soundChannel(view.getUint8(payload + 3) - 7));
  } else if (count === PAGE_WORDS) {
    if (system === BEIDOU && signal & BEIDOU_SIGNALS) broadcasts.beidou.read(satellite, words);
    else if ((system === GPS || system === QZSS) && signal & LNAV_SIGNALS) broadcasts.lnav.read(satellite, words, true);
  }
}

/** The receiver has checked the parity and removed it. */
export function readSfrb(broadcasts: Broadcasts, view: DataView, payload: number, length: number): void {
  const satellite = length === SFRB_BYTES ? legacySatellite(view.getUint8(payload + 1)) : -1;
  if (satellite < 0 || systemOf(satellite) !== GPS) return;
  for (let i = 0; i < PAGE_WORDS; i++) words[i] = view.getInt32(payload + 2 + 4 * i, true) << 6;
  broadcasts.lnav.read(satellite, words, false);
}
