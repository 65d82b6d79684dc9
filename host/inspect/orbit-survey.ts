// The orbits in a file or a stream.
import { createFileDecoder, deafSink } from "../files/decoders.js";
import { decodeWhole, type Input } from "../files/input.js";
import type { DecoderSink } from "../model/decoder.js";
import { systemOf } from "../model/names.js";
import type { Findings, OnNotice, SystemOrbits } from "./report.js";
import { bySystem, Extent, noTec } from "./summary.js";

export class OrbitSurvey {
  readonly extent = new Extent();
  /** Counts by satellite. */
  private readonly records = new Map<number, number>();

  add(satellite: number, time: number): void {
    this.records.set(satellite, (this.records.get(satellite) ?? 0) + 1);
    this.extent.add(time);
  }

  systems(): SystemOrbits[] {
    return bySystem(
      [...this.records],
      ([satellite]) => systemOf(satellite),
      (counts) => ({ satellites: counts.length, records: counts.reduce((sum, [, count]) => sum + count, 0) }),
    );
  }
}

export async function inspectOrbits(input: Input, onNotice: OnNotice): Promise<Findings> {
  const survey = new OrbitSurvey();
  let klobuchar = false;
  const sink: DecoderSink = {
    ...deafSink(),
    onEphemeris: ({ satellite, toe }) => survey.add(satellite, toe),
    onOrbitSample: ({ satellite, time }) => survey.add(satellite, time),
    onKlobuchar: () => {
      klobuchar = true;
    },
    onNotice,
  };
  await decodeWhole(input, createFileDecoder(input.kind, sink), onNotice);
  const orbits = survey.systems();
  const verdict =
    orbits.length > 0
      ? noTec("it holds orbits, not measurements. Give it with --nav, beside observations of the same span")
      : noTec("it holds no orbit of GPS, GLONASS, Galileo, BeiDou or QZSS. Get the day's mixed navigation file", false);
  return { span: survey.extent.span, orbits, klobuchar, verdict };
}
