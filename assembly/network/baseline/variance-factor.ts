/** No single sample counts for more than this many times the present factor. */
const MAX_SAMPLE_RATIO: f64 = 12;
const RECENT_SAMPLES: f64 = 50;
const OUTDATED_RATIO: f64 = 5;

/** How much larger errors are than their model says: a fading mean of squared, normalised errors. */
export class VarianceFactor {
  value: f64 = 1;
  private weight: f64 = 0;
  private recent: f64 = 0;

  /** The start counts as `startWeight` samples, and the mean spans about `memory` of them. */
  constructor(
    private readonly start: f64,
    private readonly startWeight: f64,
    private readonly memory: f64,
    private readonly least: f64,
  ) {
    this.reset();
  }

  /** The mean is held up by large errors that have ceased. */
  get isOutdated(): bool {
    return this.value > OUTDATED_RATIO * max(this.recent, 1);
  }

  reset(): void {
    this.recent = this.start;
    this.value = this.start;
    this.weight = this.startWeight;
  }

  add(squaredError: f64): void {
    if (!isFinite(squaredError)) return;
    this.weight = min(this.weight + 1, this.memory);
    const sample = min(squaredError, MAX_SAMPLE_RATIO * this.value);
    this.recent += (sample - this.recent) / RECENT_SAMPLES;
    this.value = max(this.value + (sample - this.value) / this.weight, this.least);
  }
}
