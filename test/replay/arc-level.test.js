import t from "tap";
import * as journal from "../../dist/assembly/contract/journal-layout.js";
import { ArcLevel, keptPositive } from "../../dist/host/replay/final/arc-level.js";

function markOf(value, variance, lowestTec = 100) {
  const mark = new Float64Array(journal.MARK_LENGTH);
  mark[journal.MARK_VALUE] = value;
  mark[journal.MARK_VARIANCE] = variance;
  mark[journal.MARK_LOWEST_TEC] = lowestTec;
  return mark;
}
const figures = (mark, ...columns) => columns.map((column) => Number(mark[column].toFixed(3)));

t.test("an offset that was loosened at the arc's end hardly counts", async (t) => {
  const level = new ArcLevel(markOf(20, 10));
  level.add(markOf(10, 1));
  // Weights of 0.01 and 1; the variance is (0.1 + 1 + 100 × 0.01 / 1.01) / 1.01.
  t.same(figures(level.settle(), journal.MARK_VALUE, journal.MARK_VARIANCE), [10.099, 2.069]);
});

t.test("an arc that would go negative is raised as a whole", async (t) => {
  const columns = [journal.MARK_VALUE, journal.MARK_UNMODELLED_VARIANCE];
  t.same(figures(keptPositive(markOf(12, 1, 10.5)), ...columns), [10, 4]);
  t.same(figures(keptPositive(markOf(12, 1, 13)), ...columns), [12, 0]);
});
