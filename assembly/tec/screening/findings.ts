import { SATELLITES_PER_SYSTEM, SYSTEMS } from "../../contract/constellations";
import { FINDINGS } from "../../contract/screening-layout";

export const findings = new StaticArray<u64>(FINDINGS * (SYSTEMS + 1));

export function bitOf(satellite: i32): u64 {
  return u64(1) << u64(satellite % SATELLITES_PER_SYSTEM);
}

/** `finding` is one of FINDING_... The host reads them now and then, so noting one again costs nothing. */
export function note(finding: i32, satellite: i32, value: f64): void {
  const start = finding * (SYSTEMS + 1);
  findings[start + satellite / SATELLITES_PER_SYSTEM] |= bitOf(satellite);
  findings[start + SYSTEMS] = reinterpret<u64>(value);
}
