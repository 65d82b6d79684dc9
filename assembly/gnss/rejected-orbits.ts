// The orbits that a station's measurements contradict. They count as absent.
import { TEC_SATELLITES } from "../contract/constellations";

export const PRECISE_ORBIT: u8 = 1;
export const BROADCAST_ORBIT: u8 = 2;

/** By satellite, a sum of the two. */
export const rejectedOrbits = new StaticArray<u8>(TEC_SATELLITES);
