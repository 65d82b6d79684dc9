// Settings of V8. Make them late: once a flag has changed, Node compiles its own modules anew.
import { setFlagsFromString } from "node:v8";

/** Left to itself, the nursery grows to 32 MB. A small one stays in the processor's cache and costs no page faults. */
export function keepNurserySmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
}
