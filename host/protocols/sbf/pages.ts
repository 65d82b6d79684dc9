// The blocks that carry the satellites' raw bits (mosaic-X5 reference guide, 4.2.2).
import { BEIDOU, GALILEO, GLONASS, GPS, QZSS } from "../../../assembly/contract/constellations.js";
import { soundChannel } from "../../../assembly/contract/soundness.js";
import { systemOf } from "../../model/names.js";
import type { Broadcasts } from "../../navigation/broadcasts.js";
import { loadWords, newPage, PAGE_WORDS, wordBits } from "../../navigation/words.js";
import type { StreamContext } from "../context.js";
import type { Frame } from "../framing/frame.js";
import { SBF_BODY } from "./frame.js";
import { SBF_SATELLITES } from "./numbering.js";

const BITS_START = 20;
/** The tail of an I/NAV page's even half is left out. */
const ODD_HALF_START = 114;

const words = newPage();
const repacked = newPage();

/** BeiDou's ten words of 30 bits are packed without gaps. */
function inWordsOf30(): Int32Array {
  for (let i = 0; i < PAGE_WORDS; i++) repacked[i] = wordBits(words, 30 * i, 30);
  return repacked;
}

function pageBlock(
  system: number,
  count: number,
  deliver: (to: Broadcasts, satellite: number, freqNr: number) => void,
) {
  const read = ({ clock, broadcasts }: StreamContext, { view, start }: Frame, time: number): void => {
    const satellite = SBF_SATELLITES[view.getUint8(start + SBF_BODY)];
    const passedCheck = view.getUint8(start + SBF_BODY + 1) === 1;
    if (satellite < 0 || systemOf(satellite) !== system || !passedCheck) return;
    if (!Number.isNaN(time)) clock.tag(time);
    loadWords(words, view, start + BITS_START, count);
    deliver(broadcasts, satellite, view.getUint8(start + 18));
  };
  return { bytes: BITS_START + 4 * count, role: "orbit", read } as const;
}

export const PAGE_BLOCKS = {
  4017: pageBlock(GPS, PAGE_WORDS, ({ lnav }, satellite) => lnav.read(satellite, words, true)),
  4066: pageBlock(QZSS, PAGE_WORDS, ({ lnav }, satellite) => lnav.read(satellite, words, true)),
  4022: pageBlock(GALILEO, 8, ({ fnav }, satellite) => fnav.read(satellite, words)),
  4023: pageBlock(GALILEO, 8, ({ inav }, satellite) => inav.read(satellite, words, ODD_HALF_START)),
  4026: pageBlock(GLONASS, 3, (to, satellite, freqNr) => to.glonass.read(satellite, words, soundChannel(freqNr - 8))),
  4047: pageBlock(BEIDOU, PAGE_WORDS, ({ beidou }, satellite) => beidou.read(satellite, inWordsOf30())),
};
