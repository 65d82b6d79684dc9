import { distance } from "fastest-levenshtein";

const LONGEST_NAME = 100;

const plain = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, "");

/** The candidate that `typed` is within `typos` edits of, whatever its case and separators. */
export function closest(typed: string, candidates: readonly string[], typos?: number): string | undefined {
  const wanted = plain(typed.slice(0, LONGEST_NAME));
  let best: string | undefined;
  let bestDistance = (typos ?? Math.max(2, Math.floor(wanted.length / 3))) + 1;
  for (const candidate of candidates) {
    const apart = distance(wanted, plain(candidate));
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}

/** The sentence that follows "unknown X": the likely name, or all of them. */
export function suggestion(typed: string, candidates: readonly string[]): string {
  const likely = closest(typed, candidates);
  return likely ? `Did you mean "${likely}"?` : `Choose from: ${candidates.join(", ")}.`;
}
