/** Packed data that cannot be unpacked any further. What came before it is good. */
export class PackingDamage extends Error {}
