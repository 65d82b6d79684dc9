// What the third frequency is worth on a station's second day: as `tripleTec`, and for the level of a young arc.

import { recordsOf } from "../../../dist/host/records/batch.js";
import { Replay } from "../../../dist/host/replay/replay.js";
import { keyOf, rms } from "../../../test/support/pipeline.js";
import { againstReference, beside, casesOf, secondsOf } from "../../../test/support/real-stations.js";
import { row } from "./table.js";

async function runDay({ file, nav }, state) {
  const records = [];
  const options = { nav: nav.map(beside), records: ["tec"], intervalS: 60 };
  const replay = await Replay.open([beside(file)], options, { write: (batch) => records.push(...recordsOf(batch)) });
  if (state) replay.pipeline.importState(state);
  for await (const _ of replay.steps({}));
  return { records, state: replay.pipeline.exportState() };
}

/** Each satellite's first arc of an hour or more, by satellite. No offset has been learned from it yet. */
function firstArcs(records) {
  const arcs = new Map();
  for (const record of records) {
    const arc = arcs.get(record.sat) ?? [];
    if (arc[0]?.arc === record.arc) arc.push(record);
    else if (arc.length < 60) arcs.set(record.sat, [record]);
  }
  return new Map([...arcs].filter(([, arc]) => arc.length >= 60));
}

/** How far `stec` lies in an arc's first ten minutes from the level that the arc ends on. */
function youngErrors(arc, last) {
  const young = arc.filter((record) => "stec" in record && secondsOf(record) < secondsOf(arc[0]) + 600);
  return young.map(({ stec, phaseTec }) => stec - phaseTec - (last.stec - last.phaseTec));
}

export async function third() {
  const days = casesOf("days");
  row("Station", "Arcs", "First ten minutes: without", "With", "Against the reference: `stec`", "`tripleTec`");
  for (const day of days.filter(({ name }) => name.startsWith("2020-002"))) {
    const { state } = await runDay(days.find(({ name }) => name === day.name.replace("-002", "-001")));
    const used = await runDay(day, state);
    const unused = await runDay(day, { ...state, calibration: { ...state.calibration, tripleOffsets: [] } });
    const [helped, plain] = [firstArcs(used.records), firstArcs(unused.records)];
    const sats = [...helped.keys()].filter((sat) => helped.get(sat).some((record) => "tripleTec" in record));
    const young = (arcs) => rms(sats.flatMap((sat) => youngErrors(arcs.get(sat), plain.get(sat).at(-1))));
    const reference = new Map((await againstReference(day)).map((one) => [keyOf(one), one.stec - one.error]));
    const both = used.records.filter((record) => "tripleTec" in record && reference.has(keyOf(record)));
    const error = (field) => rms(both.map((record) => record[field] - reference.get(keyOf(record))));
    const figures = [young(plain), young(helped), error("stec"), error("tripleTec")];
    row(day.name.slice(-4), String(sats.length), ...figures.map((value) => value.toFixed(2)));
  }
}
