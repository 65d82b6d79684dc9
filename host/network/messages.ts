// What the hub tells its user about a station, each time with the cause and what to do.
import type { Finding } from "../core/network-core.js";
import type { OrbitStore } from "../core/orbit-store.js";
import { ecefToGeodetic } from "../model/geodesy.js";
import type { Vector } from "../model/orbits.js";
import { utcText } from "../model/time.js";
import { spanText } from "../text/quantities.js";
import type { Rejection } from "./merger.js";
import { JUMP_S } from "./station-queue.js";
import type { Tracker } from "./tracker.js";

/** Orbits come at least every two hours. */
const FRESH_ORBITS_S = 3 * 3600;

const minuteText = (gpsTime: number): string => utcText(gpsTime, 0).slice(0, 16).replace("T", " ");
const periodText = ({ firstTime, gpsTime }: Tracker): string => `${minuteText(firstTime)} to ${minuteText(gpsTime)}`;

export const OVERFLOW_TEXT =
  "the tomography has no room for all rays, and leaves some out; choose larger --voxels, or split the network by region";

export function rejectionText(why: Rejection, bySeconds: number): string {
  const clockAdvice = "check the receiver's date, or --date for RTCM";
  if (why === "ahead")
    return `left out an epoch whose time tag is ${spanText(bySeconds)} ahead of the others; ${clockAdvice}`;
  if (why === "repeated") return "left out epochs that repeat or come before earlier ones";
  if (bySeconds > JUMP_S) {
    return `left out an epoch that is ${spanText(bySeconds)} behind the others; unless it is a backlog, ${clockAdvice}`;
  }
  return "left out an epoch that came after the others had gone on; if this link is always slow, raise --wait";
}

function offsetText(positionM: Vector, [dx, dy, dz]: Vector): string {
  const { latitudeRad, longitudeRad } = ecefToGeodetic(positionM);
  const outwardM = Math.cos(longitudeRad) * dx + Math.sin(longitudeRad) * dy;
  const side = (metres: number, plus: string, minus: string): string =>
    `${Math.abs(metres).toFixed(2)} m ${metres < 0 ? minus : plus}`;
  const east = side(Math.cos(longitudeRad) * dy - Math.sin(longitudeRad) * dx, "east", "west");
  const north = side(Math.cos(latitudeRad) * dz - Math.sin(latitudeRad) * outwardM, "north", "south");
  const up = side(Math.cos(latitudeRad) * outwardM + Math.sin(latitudeRad) * dz, "higher", "lower");
  return `${east}, ${north} and ${up}`;
}

/** Points at the list only where its coordinates have never agreed with the data. `base` is another station's name. */
export function findingText({ kind, offsetM }: Finding, positionM: Vector, approximate = false, base?: string): string {
  const stated = approximate ? "its header's position" : "its coordinates";
  if (kind === "agrees again") return `the data agrees with ${stated} again; the disagreement has passed`;
  const against = base === undefined ? "the other stations" : `the base ${base}`;
  const offset = `against ${against}, the antenna is about ${offsetText(positionM, offsetM)}`;
  if (kind === "stopped agreeing") {
    return (
      `the data agreed with ${stated} before, but no longer does: ${offset}. Either the antenna has moved, or the ` +
      "receiver or its link has a fault. The coordinates are kept, and used again as soon as the data agrees"
    );
  }
  const advice = approximate
    ? "The position from its codes is used instead"
    : "Unless a later message says that this has passed, check that the list gives each antenna's phase centre, all in one reference frame";
  return `the data contradicts ${stated}: ${offset}. ${advice}`;
}

export const headerBaseText = (hasRovers: boolean): string =>
  "the base's coordinates are a header's, which can be metres off. Fewer integers are fixed on long baselines" +
  `${hasRovers ? ", and the rovers' positions share that error" : ""}. Give the base surveyed x, y and z if you can`;

/** Why the orbits cannot serve at this time, if they cannot. */
export function explainOrbits(orbits: OrbitStore, gpsTime: number): string | undefined {
  const nearest = orbits.nearestTime(gpsTime);
  if (nearest === undefined) {
    return "there are no orbits. Give a navigation or SP3 file with --nav, or let a station send its navigation messages";
  }
  if (Math.abs(nearest - gpsTime) <= FRESH_ORBITS_S) return undefined;
  const times = `the nearest are for ${minuteText(nearest)}, and the measurements for ${minuteText(gpsTime)}`;
  return `the orbits are of another day or hour: ${times}. Give that day's orbits with --nav`;
}

/** Why a station has given no record, although there are orbits. */
export function explainIdle(tracker: Tracker, base: Tracker, sharedEpochs: number): string {
  if (tracker.epochs === 0) return "it has no measurements";
  if (base.epochs === 0)
    return `the base ${base.station} has no measurements. Mend its source, or choose another with --base`;
  const [own, bases] = [tracker.explainNoTec(), base.explainNoTec()];
  if (own) return own;
  if (bases) return `at the base ${base.station}, ${bases}`;
  if (sharedEpochs === 0) {
    return `it has no epoch in common with the base ${base.station}: its data is of ${periodText(tracker)}, the base's of ${periodText(base)}`;
  }
  return `it shares too few satellites with the base ${base.station}. Check --mask, both stations' coordinates, and that there are orbits for the systems that both track`;
}
