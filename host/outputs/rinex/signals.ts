import { SIGNALS } from "../../../assembly/contract/constellations.js";
import { parseSignal, SYSTEM_LETTERS } from "../../model/names.js";

/** Each band's digit and its attributes in RINEX 3.04. A strict reader refuses a file with any of the later ones. */
const ATTRIBUTES: Record<string, string> = {
  G: "1CSLXPWYMN 2CDSLXPWYMN 5IQX",
  R: "1CP 2CP 3IQX 4ABX 6ABX",
  E: "1ABCXZ 5IQX 6ABCXZ 7IQX 8IQX",
  C: "1DPXAN 2IQX 5DPX 6IQXA 7IQXDPZ 8DPX",
  J: "1CSLXZ 2SLX 5IQXDPZ 6SLXEZ",
  S: "1C 5IQX",
  I: "5ABCX 9ABCX",
};

const KEYS = new Set(
  Object.entries(ATTRIBUTES).flatMap(([letter, bands]) =>
    bands
      .split(" ")
      .flatMap(([band, ...attributes]) =>
        attributes.map((attribute) => SYSTEM_LETTERS.indexOf(letter) * SIGNALS + parseSignal(band + attribute)),
      ),
  ),
);

export function isInVersion(system: number, signal: number): boolean {
  return KEYS.has(system * SIGNALS + signal);
}
