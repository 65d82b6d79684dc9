// A simulated network as `network` reads it: captures in a folder, and lists that name them or any other source.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ecefOf } from "../../dist/host/simulator/geometry.js";
import { simulatedBytes } from "./simulation.js";

/** Stations a degree or so apart. The first is the most central. */
export function sitesAround(latitudeDeg, longitudeDeg) {
  const at = (north, east) => ({ latitudeDeg: latitudeDeg + north, longitudeDeg: longitudeDeg + east, heightM: 100 });
  return [
    { station: "MID", position: at(0, 0) },
    { station: "NORTH", position: at(0.9, -0.6), receiver: "septentrio" },
    { station: "EAST", position: at(-0.3, 1.2), tagOffsetMs: 4 },
  ];
}

/** Writes a list of these simulator scenarios, and returns its path. One that moves is a rover. */
export function writeList(folder, sites, sourceOf = ({ station }) => `${station}.bin`, name = "stations.csv") {
  const lines = sites.map((site) => [
    site.station,
    ...ecefOf(site.position).map((metres) => (site.moveM ? "" : metres)),
    sourceOf(site),
  ]);
  writeFileSync(join(folder, name), `name,x,y,z,source\n${lines.join("\n")}\n`);
  return join(folder, name);
}

/** Writes NAME.bin for each site and their list, and returns the list's path. */
export function writeNetwork(folder, sites, shared) {
  for (const site of sites)
    writeFileSync(join(folder, `${site.station}.bin`), simulatedBytes({ navigation: "changes", ...shared, ...site }));
  return writeList(folder, sites);
}
