// Natural Earth's coastlines at 1:110 million, which are in the public domain.
import { createRequire } from "node:module";
import type { GeoPermissibleObjects } from "d3-geo";
import { mesh } from "topojson-client";

export function coastlines(): GeoPermissibleObjects {
  const land: Parameters<typeof mesh>[0] = createRequire(import.meta.url)("world-atlas/land-110m.json");
  return mesh(land);
}
