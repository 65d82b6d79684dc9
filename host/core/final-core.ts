// The typed face of the module for the solution after the fact (assembly/final/).
import { TEC_SATELLITES } from "../../assembly/contract/constellations.js";
import { JOURNAL_BLOCK, MARK_LENGTH } from "../../assembly/contract/journal-layout.js";
import { MAX_ROWS, ROW_STRIDE } from "../../assembly/contract/layout.js";
import { ZENITH_LENGTH } from "../../assembly/contract/report-layout.js";
import { instantiate } from "../platform/wasm.js";

interface FinalExports {
  memory: WebAssembly.Memory;
  blockBuffer(): number;
  answerBuffer(): number;
  rowBuffer(): number;
  levelBuffer(): number;
  zenithBuffer(): number;
  smoothBlock(length: number): number;
  addSample(satellite: number, arc: number, time: number, phaseTec: number): void;
  finishRows(count: number, time: number, maskDeg: number, withZenith: boolean): number;
}

export class FinalCore {
  private readonly exports = instantiate<FinalExports>("final");
  private readonly block = this.view(this.exports.blockBuffer(), JOURNAL_BLOCK);
  private readonly answers = this.view(this.exports.answerBuffer(), JOURNAL_BLOCK);
  /** For each satellite, the answered mark of its present arc. The owner keeps them up to date. */
  readonly levels = this.view(this.exports.levelBuffer(), TEC_SATELLITES * MARK_LENGTH).fill(Number.NaN);
  readonly rows = this.view(this.exports.rowBuffer(), MAX_ROWS * ROW_STRIDE);
  readonly zenith = this.view(this.exports.zenithBuffer(), ZENITH_LENGTH);
  readonly addSample = this.exports.addSample;
  /** Works on `rows` and `zenith`, and returns the count of rows at or above the mask. */
  readonly finishRows = this.exports.finishRows;

  /** Takes the journal's blocks from the last to the first, and gives their marks with smoothed values, likewise. */
  *smooth(block: Float64Array): Generator<Float64Array> {
    this.block.set(block);
    const count = this.exports.smoothBlock(block.length);
    for (let index = 0; index < count; index++)
      yield this.answers.subarray(index * MARK_LENGTH, (index + 1) * MARK_LENGTH);
  }

  private view(address: number, length: number): Float64Array {
    return new Float64Array(this.exports.memory.buffer, address, length);
  }
}
