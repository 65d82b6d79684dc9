// Reads a filter's journal (contract/journal-layout.ts) backward, and answers its marks with smoothed values.
import * as layout from "../contract/journal-layout";
import { addressOf, untouchedArray } from "../math/kernels";
import { clearAdjoint, matrixProduct, undoMix, undoScale, undoUpdate, vectorProduct } from "./adjoint";

const block = untouchedArray<f64>(layout.JOURNAL_BLOCK);
const answers = untouchedArray<f64>(layout.JOURNAL_BLOCK);
let end = 0;

export function blockBuffer(): usize {
  return addressOf(block, 0);
}

export function answerBuffer(): usize {
  return addressOf(answers, 0);
}

function pop(): f64 {
  return block[--end];
}

function popAll(count: i32): usize {
  end -= count;
  return addressOf(block, end);
}

function readUpdate(): void {
  const variance = pop();
  const innovation = pop();
  const count = i32(pop());
  const size = i32(pop());
  const terms = popAll(2 * count);
  undoUpdate(popAll(size), size, terms, count, innovation, variance);
}

function answerMark(at: i32): void {
  memory.copy(addressOf(answers, at), popAll(layout.MARK_LENGTH), layout.MARK_LENGTH << 3);
  const size = i32(pop());
  const covariances = popAll(size);
  answers[at + layout.MARK_VALUE] += vectorProduct(covariances, size);
  answers[at + layout.MARK_VARIANCE] = max(answers[at + layout.MARK_VARIANCE] - matrixProduct(covariances, size), 0);
}

/** Takes the blocks from the last to the first. Returns the count of answers, which are in that order too. */
export function smoothBlock(length: i32): i32 {
  let count = 0;
  end = min(length, layout.JOURNAL_BLOCK);
  while (end > 0) {
    const entry = i32(pop());
    if (entry === layout.ENTRY_UPDATE) readUpdate();
    else if (entry === layout.ENTRY_MARK) answerMark(layout.MARK_LENGTH * count++);
    else if (entry === layout.ENTRY_CLEAR) clearAdjoint();
    else {
      const factor = pop();
      const slot = i32(pop());
      if (entry === layout.ENTRY_SCALE) undoScale(slot, factor);
      else undoMix(i32(pop()), slot, factor);
    }
  }
  return count;
}
