// The tomography without the rest of the network, a sky to feed it, and its score at a real station that it never saw.
import { OrbitStore } from "../../dist/host/core/orbit-store.js";
import { Tomography } from "../../dist/host/core/tomography.js";
import { geodeticToEcef } from "../../dist/host/model/geodesy.js";
import { parseSatellite } from "../../dist/host/model/names.js";
import { openOrbits, readOrbits } from "../../dist/host/pipeline/inputs.js";
import { Pipeline } from "../../dist/host/pipeline/pipeline.js";
import { instantiate } from "../../dist/host/platform/wasm.js";
import { solveEpochs } from "./baselines.js";

export const RADIAN = Math.PI / 180;
const ORBIT_RADIUS_M = 26_560e3;
const HIGH_DEG = 25;

export const placeAt = (latitudeDeg, longitudeDeg) => geodeticToEcef(latitudeDeg * RADIAN, longitudeDeg * RADIAN, 0);

/** `update(time, rays)` takes rays of `{station, satellite, arc, receiverM, satelliteM, phaseTec}`. */
export function bareTomography(grid) {
  const core = instantiate("network");
  const update = (time, rays) => {
    core.tomographyBegin(time);
    for (const { station, satellite, arc = 1, receiverM, satelliteM, phaseTec } of rays) {
      core.tomographyObserve(station, satellite, arc, ...receiverM, ...satelliteM, phaseTec);
    }
    core.tomographyUpdate();
  };
  return Object.assign(new Tomography(core, grid), { update });
}

/** Thirty satellites on circular orbits like those of GPS, Earth-fixed. */
export function constellationAt(time) {
  return Array.from({ length: 30 }, (_, satellite) => {
    const node = ((satellite % 6) * 60 - time / 239.3) * RADIAN;
    const phase = (Math.floor(satellite / 6) * 72 + (satellite % 6) * 15 + time / 119.7) * RADIAN;
    const [along, across] = [Math.cos(phase), Math.sin(phase) * Math.cos(55 * RADIAN)];
    const unit = [
      along * Math.cos(node) - across * Math.sin(node),
      along * Math.sin(node) + across * Math.cos(node),
      Math.sin(phase) * Math.sin(55 * RADIAN),
    ];
    return unit.map((value) => value * ORBIT_RADIUS_M);
  });
}

export function interpolate(samples, time) {
  const weights = samples.map((own) =>
    samples.reduce(
      (product, other) => (other === own ? product : (product * (time - other.time)) / (own.time - other.time)),
      1,
    ),
  );
  return [0, 1, 2].map((axis) =>
    samples.reduce((sum, { positionM }, index) => sum + weights[index] * positionM[axis], 0),
  );
}

export async function preciseOrbits(paths) {
  const orbits = new OrbitStore();
  await readOrbits(await openOrbits(paths), new Pipeline({ orbits }, { write() {} }));
  return orbits;
}

/**
 * The rover's true double differences of TEC above 25 degrees, each with what the tomography predicts for it.
 * `network` is from `realNetwork`, whose rover does not feed the tomography.
 */
export function leftOutDifferences(network, precise) {
  const rover = network.stations.find(({ positionM }) => !positionM);
  // The rover circles 200 m around this point, which the ionosphere does not notice.
  const [roverM] = rover.track.values();
  const baseM = network.stations[network.base].positionM;
  const differences = [];
  for (const { core, time } of solveEpochs(network)) {
    const singles = (rover.reference.get(time) ?? [])
      .filter(([, , elevationDeg]) => elevationDeg >= HIGH_DEG)
      .map(([sat, truth]) => {
        const satelliteM = interpolate(precise.samplesAt(parseSatellite(sat), time), time);
        const [own, bases] = [roverM, baseM].map((receiverM) => core.tomography.slant(receiverM, satelliteM)?.tec ?? 0);
        return { truth, predicted: own - bases };
      });
    for (const { truth, predicted } of singles.slice(1)) {
      differences.push({ truth: truth - singles[0].truth, predicted: predicted - singles[0].predicted });
    }
  }
  return differences;
}
