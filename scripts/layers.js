// Part of `npm run lint`: a folder imports only from those listed before it, and no files import each other in a circle.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const LAYERS = {
  assembly: "contract math bytes protocols files gnss tec weather final network index",
  host: `assembly-types model text platform storage records broker navigation protocols files sources outputs core
    pipeline settings state station replay batch inspect network simulator console web cli index`,
};

const partsOf = (path) => path.replace(/(\.d)?\.ts$/, "").split("/");

function importsOf(file) {
  return [...readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]*?)(?:\.js)?"/g)].map(
    ([, path]) => `${join(dirname(file), path)}.ts`,
  );
}

function faultOf(file, target) {
  const [[side, folder], [targetSide, targetFolder]] = [file, target].map(partsOf);
  if (folder === "simulator" && targetFolder !== folder) return "the simulator shares no code with what it tests";
  if (side === "assembly" && targetSide !== side) return "the core imports nothing from the host";
  if (targetSide !== side) return targetFolder === "contract" ? undefined : "the host sees only assembly/contract";
  const [rank, targetRank] = [folder, targetFolder].map((name) => LAYERS[side].split(/\s+/).indexOf(name));
  if (rank < 0 || targetRank < 0) return "a folder is missing from scripts/layers.js";
  return targetRank > rank ? `${folder} comes before ${targetFolder}` : undefined;
}

const sources = Object.keys(LAYERS).flatMap((side) =>
  readdirSync(side, { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => join(side, path)),
);
const graph = new Map(sources.map((file) => [file, importsOf(file)]));
const faults = [...graph].flatMap(([file, targets]) =>
  targets.filter((target) => faultOf(file, target)).map((target) => `${file} -> ${target}: ${faultOf(file, target)}`),
);

const done = new Set();
function findCircles(file, trail) {
  if (trail.includes(file)) faults.push(`circle: ${[...trail.slice(trail.indexOf(file)), file].join(" -> ")}`);
  else if (!done.has(file)) for (const target of graph.get(file) ?? []) findCircles(target, [...trail, file]);
  done.add(file);
}
for (const file of sources) findCircles(file, []);

for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
