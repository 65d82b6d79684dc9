// A simulated station with a passing fault, against the same station without it.
import { Pipeline } from "../../dist/host/pipeline/pipeline.js";
import { recordsOf } from "../../dist/host/records/batch.js";
import { percent, rms } from "./baselines.js";
import { decodedStream, deliver, withFault } from "./passing-faults.js";

const FROM_S = 2400;
/** No fault lasts longer. */
const LONGEST_S = 1200;
const COMPARED_S = 600;

/** The records of these minutes, and the alerts that are still in force at their end. */
function run(epochs, fromTime) {
  const found = [];
  const write = (batch) => {
    if (batch.gpsTime >= fromTime && batch.gpsTime < fromTime + COMPARED_S) found.push(...recordsOf(batch));
  };
  const pipeline = new Pipeline({ maskDeg: 20, records: ["tec", "zenith", "alert"] }, { write });
  for (const epoch of epochs) deliver(epoch, pipeline);
  return { found, alerts: pipeline.snapshot().alerts.map(({ kind }) => kind) };
}

/** Returns a function that injects a fault, and tells how the results an hour after its end differ from clean ones. */
export function faultyStation(seed) {
  const stream = decodedStream({
    seed,
    position: { latitudeDeg: 36, longitudeDeg: 140, heightM: 100 },
    systems: ["G", "R", "E"],
    intervalMs: 30000,
    durationS: FROM_S + LONGEST_S + 3600 + COMPARED_S,
  });
  const laterTime = stream.epochs[0].time + FROM_S + LONGEST_S + 3600;
  const clean = run(stream.epochs, laterTime);
  return (fault) => {
    // Every fault ends at the same time.
    const { found, alerts } = run(withFault(stream, fault, FROM_S + LONGEST_S - fault.lastsS, seed), laterTime);
    const byKey = new Map(found.map((record) => [`${record.time} ${record.sat}`, record]));
    const pairs = clean.found.map((wanted) => [byKey.get(`${wanted.time} ${wanted.sat}`) ?? {}, wanted]);
    const rows = pairs.filter(([, { type, stec }]) => type === "tec" && stec !== undefined);
    const apart = (some, field) => some.map(([own, wanted]) => own[field] - wanted[field]).filter(Number.isFinite);
    return {
      reportedPercent: percent(rows.map(([own]) => own.stec !== undefined)),
      slantTec: rms(apart(rows, "stec")),
      worstSigmas: Math.max(...rows.map(([own, wanted]) => Math.abs(own.stec - wanted.stec) / own.sigma || 0)),
      zenithTec: rms(
        apart(
          pairs.filter(([, { type }]) => type === "zenith"),
          "vtec",
        ),
      ),
      elevationDeg: rms(apart(rows, "el")),
      alerts: alerts.filter((kind) => !clean.alerts.includes(kind)),
    };
  };
}
