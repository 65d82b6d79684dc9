// Which signals to use when a receiver offers several. Those with published biases and group delays come first.
import { SIGNALS, SIGNALS_PER_BAND, TEC_SYSTEMS } from "../../host/model/signals";

/** By system: pairs of band digits, best first. Bands that lie close together, as B1I and B1C do, are no pair. */
export const BAND_PAIRS: StaticArray<string> = [
  "12 15",
  "12 13 46 43",
  "15 17 18 16",
  "26 27 25 16 15 17 28 18",
  "12 15 16",
];

/** By system: the bands that may serve as a third frequency, best first. */
export const THIRD_BANDS: StaticArray<string> = ["5", "", "7568", "756", "56"];

/** By system: a band's digit and then its attributes, best first. */
const ATTRIBUTES: StaticArray<string> = [
  "1CWPYXLS 2WPYDLXSC 5QXI",
  "1CP 2PC 3QXI",
  "1CXB 5QXI 6CXB 7QXI 8QXI",
  "1PXD 2IXQ 5PXD 6IXQ 7IXQDPZ 8PXD",
  "1CELXSZ 2LXS 5QXI",
];

const preferences = new StaticArray<u8>(TEC_SYSTEMS * SIGNALS);
for (let i = 0; i < preferences.length; i++) preferences[i] = u8(100 + (i % SIGNALS_PER_BAND));
for (let system = 0; system < TEC_SYSTEMS; system++) {
  const text = ATTRIBUTES[system];
  let band = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 64) preferences[system * SIGNALS + band * SIGNALS_PER_BAND + code - 64] = u8(i);
    else band = digitAt(text, i);
  }
}

export function digitAt(text: string, index: i32): i32 {
  return text.charCodeAt(index) - 48;
}

/** Lower is better, among the signals of one band. */
export function preferenceOf(system: i32, signal: i32): i32 {
  return preferences[system * SIGNALS + signal];
}

export function signalOf(band: i32, attribute: string): i32 {
  return band * SIGNALS_PER_BAND + attribute.charCodeAt(0) - 64;
}
