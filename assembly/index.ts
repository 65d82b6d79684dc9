export { loadBroadcastOrbit, loadPreciseOrbit, orbitBuffer } from "./gnss/orbits";
