// Turns on every signal that a u-blox can have (F9 interface description, 6.9.23). One refused key fails its whole
// message, and firmware knows keys that its hardware, its signal plan or another signal rules out.
import { type Channel, pause } from "../make.js";
import { get, on, set } from "./commands.js";

/** The wild card for all of CFG-SIGNAL. */
const ALL_SIGNAL_KEYS = 0x1031ffff;
/** GPS L5 is broadcast as unhealthy. With this, its health is taken from L1 C/A. */
const GPS_L5_HEALTH_OVERRIDE = 0x10320001;
/** A change of signals resets the GNSS subsystem, which takes no command for this long. */
const SIGNAL_RESET_MS = 500;

const keyOf = (item: number): number => 0x10310000 + item;
const GPS_L5 = keyOf(0x04);

/** Each system's own key, and its signals by the band in which a receiver has them. */
// biome-ignore format: a table
const SYSTEMS = [
  { item: 0x1f, signals: { L1: [0x01], L2: [0x03], L5: [0x04] } }, // GPS
  { item: 0x21, signals: { L1: [0x07], L2: [0x0a], L5: [0x09], E6: [0x0b] } }, // Galileo
  { item: 0x22, signals: { L1: [0x0d, 0x0f], L2: [0x0e], L5: [0x28], E6: [0x10] } }, // BeiDou: B1I and B1C
  { item: 0x25, signals: { L1: [0x18], L2: [0x1a] } }, // GLONASS
  { item: 0x24, signals: { L1: [0x12, 0x39], L2: [0x15], L5: [0x17] } }, // QZSS: the newer ones send C/B in place of C/A
].map(({ item, signals }) => ({
  key: keyOf(item),
  bands: new Map(Object.entries(signals).map(([band, items]) => [band, items.map(keyOf)])),
  keys: Object.values(signals).flat().map(keyOf),
}));
const BANDS = ["L1", "L2", "L5", "E6"];

/** All subsets, the largest first, and among equals those with the earlier members. */
function subsetsOf(keys: readonly number[]): number[][] {
  if (keys.length === 0) return [[]];
  const rest = subsetsOf(keys.slice(1));
  const subsets = [...rest.map((some) => [keys[0], ...some]), ...rest];
  return subsets.sort((a, b) => b.length - a.length);
}

/** Signals that are on already are left alone, so that a restart of ours does not break the receiver's tracking. */
export async function enableSignals(channel: Channel, refused: (what: string) => void): Promise<void> {
  const known = await get(channel, ALL_SIGNAL_KEYS);
  const states = known?.size
    ? known
    : new Map(SYSTEMS.flatMap(({ key, keys }) => [key, ...keys]).map((key) => [key, 0]));
  const isOn = (key: number): boolean => states.get(key) === 1;
  const missing = (keys: readonly number[]): number[] => keys.filter((key) => states.get(key) === 0);
  const enable = async (keys: readonly number[]): Promise<boolean> => {
    if (keys.length === 0) return true;
    if (!(await set(channel, keys.map(on)))) return false;
    for (const key of keys) states.set(key, 1);
    await pause(channel, SIGNAL_RESET_MS);
    return true;
  };

  if (!(await enable(missing(SYSTEMS.flatMap(({ key, keys }) => [key, ...keys]))))) {
    // Some models take a system's signals only together, and some a band only for all systems at once.
    for (const { key, keys } of SYSTEMS) {
      for (const subset of subsetsOf(missing(keys))) if (await enable([...missing([key]), ...subset])) break;
    }
    const working = SYSTEMS.filter(({ key }) => isOn(key));
    for (const band of BANDS) await enable(missing(working.flatMap(({ bands }) => bands.get(band) ?? [])));
    const hasPair = working.some(({ bands }) => [...bands.values()].filter((keys) => keys.some(isOn)).length >= 2);
    if (!hasPair) refused("a second frequency for every system; TEC needs a model with two bands, such as the ZED-F9P");
  }
  if (isOn(GPS_L5) && !(await set(channel, [on(GPS_L5_HEALTH_OVERRIDE)]))) {
    refused("the GPS L5 health override (key 0x10320001), so GPS L5 stays unused");
  }
}
