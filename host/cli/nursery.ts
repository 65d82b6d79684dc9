import { setFlagsFromString } from "node:v8";

/**
 * Left to itself, V8 lets its nursery grow to 32 MB. A small one stays in the processor's cache and costs no page faults.
 * Call it late: once a flag has changed, Node compiles its own modules anew.
 */
export function keepNurserySmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
}
