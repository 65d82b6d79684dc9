// What the host calls (host/core/network-core.ts).
export { loadBroadcastOrbit, loadPreciseOrbit, orbitBuffer } from "../gnss/orbits";
export * from "./exports";
export * from "./tomography/exports";
