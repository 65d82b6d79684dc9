// The network's side of the boundary. `addStation` and `start` allocate; nothing does after them.
import { MAX_ROWS, ROW_STRIDE } from "../contract/layout";
import { FINDING_KIND } from "../contract/network-layout";
import { DEGREE } from "../math/scalar";
import { Network } from "./network";
import { results, writeCorrections, writeDifferences, writePosition, writeVector } from "./results";
import { Rover } from "./rover/rover";
import { Station } from "./station";

const rows = new StaticArray<f64>(MAX_ROWS * ROW_STRIDE);
const stations: Station[] = [];
let started: Network | null = null;
let sinMask: f64 = 0;

function network(): Network {
  return changetype<Network>(started);
}

function roverAt(station: i32): Rover | null {
  const rovers = network().rovers;
  for (let index = 0; index < rovers.length; index++) if (rovers[index].station.index === station) return rovers[index];
  return null;
}

export function rowBuffer(): usize {
  return changetype<usize>(rows);
}

export function resultBuffer(): usize {
  return changetype<usize>(results);
}

/** A rover has NaN for coordinates. */
export function addStation(x: f64, y: f64, z: f64, approximate: bool): void {
  stations.push(new Station(stations.length, x, y, z, approximate));
}

/** False unless `base` is a station with coordinates. Everything below needs it to have succeeded. */
export function start(base: i32, maskDeg: f64, spatialPrediction: bool, useTomography: bool): bool {
  if (u32(base) >= u32(stations.length) || stations[base].isRover) return false;
  sinMask = Math.sin(maskDeg * DEGREE);
  started = new Network(stations, stations[base], spatialPrediction, useTomography);
  return true;
}

/** Takes `count` rows from the row buffer. */
export function observe(station: i32, timeTag: f64, count: i32): void {
  if (u32(station) < u32(stations.length)) stations[station].receive(timeTag, rows, min(count, MAX_ROWS));
}

export function solve(time: f64): void {
  network().solve(time);
}

/** This and the rest write to the result buffer. */
export function differences(station: i32): i32 {
  const references = network().references;
  for (let index = 0; index < references.length; index++) {
    if (references[index].station.index === station)
      return writeDifferences(references[index].baseline.inView, sinMask);
  }
  return 0;
}

export function corrections(station: i32): i32 {
  const rover = roverAt(station);
  return rover ? writeCorrections(rover, network().time, sinMask) : 0;
}

export function position(station: i32): bool {
  const rover = roverAt(station);
  return rover ? writePosition(rover) : false;
}

/** A station with a finding on its coordinates that has not been taken yet; -1 if there is none. */
export function nextFinding(): i32 {
  for (let station = 0; station < stations.length; station++) {
    const finding = stations[station].finding;
    if (finding.pending < 0) continue;
    writeVector(finding.offset);
    results[FINDING_KIND] = finding.pending;
    finding.pending = -1;
    return station;
  }
  return -1;
}
