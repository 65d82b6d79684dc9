// The batches of a first pass, kept on disk until their arcs' levels are known.
import { ROW_STRIDE } from "../../../assembly/contract/layout.js";
import { ZENITH_LENGTH } from "../../../assembly/contract/report-layout.js";
import type { Batch } from "../../records/batch.js";
import type { OutputRecord } from "../../records/records.js";
import { doublesOf, ScratchFile } from "../../storage/scratch.js";

const BLOCK_VALUES = 32768;
const MOST_BLOCK_BATCHES = 256;

type Heading = [
  steadyTime: number,
  gpsTime: number,
  time: string,
  station: string,
  rows: number,
  zenith: boolean,
  readonly OutputRecord[],
];

export class BatchSpool {
  private readonly numbers = new ScratchFile();
  private readonly texts = new ScratchFile();
  private readonly block = new Float64Array(BLOCK_VALUES);
  private length = 0;
  private headings: Heading[] = [];

  write({ gpsTime, time, station, tec, zenith, others }: Batch, steadyTime: number): void {
    const rowValues = tec.count * ROW_STRIDE;
    if (this.length + rowValues + ZENITH_LENGTH > BLOCK_VALUES || this.headings.length === MOST_BLOCK_BATCHES)
      this.flush();
    this.block.set(tec.values.subarray(0, rowValues), this.length);
    if (zenith) this.block.set(zenith, this.length + rowValues);
    this.length += rowValues + ZENITH_LENGTH;
    this.headings.push([steadyTime, gpsTime, time, station, tec.count, zenith !== undefined, others]);
  }

  /** Each is valid until the next is asked for. */
  *read(): Generator<[Batch, steadyTime: number]> {
    this.flush();
    const blocks = this.numbers.forward();
    for (const text of this.texts.forward()) {
      const values = doublesOf(blocks.next().value);
      let at = 0;
      for (const [steadyTime, gpsTime, time, station, count, hasZenith, others] of JSON.parse(
        new TextDecoder().decode(text),
      ) as Heading[]) {
        const end = at + count * ROW_STRIDE;
        const zenith = hasZenith ? values.subarray(end, end + ZENITH_LENGTH) : undefined;
        yield [
          { gpsTime, time, station, tec: { values: values.subarray(at, end), count }, zenith, others },
          steadyTime,
        ];
        at = end + ZENITH_LENGTH;
      }
    }
  }

  close(): void {
    this.numbers.close();
    this.texts.close();
  }

  private flush(): void {
    if (this.headings.length === 0) return;
    this.numbers.append(this.block.subarray(0, this.length));
    this.texts.append(Buffer.from(JSON.stringify(this.headings)));
    this.length = 0;
    this.headings = [];
  }
}
