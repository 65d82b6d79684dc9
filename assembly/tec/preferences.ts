// Which signals to use when a receiver offers several.
import { CONSTELLATIONS, SIGNALS, SIGNALS_PER_BAND, TEC_SYSTEMS } from "../contract/constellations";

const preferences = new StaticArray<u8>(TEC_SYSTEMS * SIGNALS);
for (let i = 0; i < preferences.length; i++) preferences[i] = u8(100 + (i % SIGNALS_PER_BAND));
for (let system = 0; system < TEC_SYSTEMS; system++) {
  const text = CONSTELLATIONS[system].attributes;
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
