/** Successive outliers of one sign. */
export class OutlierRun {
  count: i32 = 0;
  /** From the first to the last. */
  durationS: f64 = 0;
  weight: f64 = 0;
  meanTec: f64 = 0;
  private startedAt: f64 = 0;
  private lowestTec: f64 = 0;
  private highestTec: f64 = 0;

  clear(): void {
    this.count = 0;
    this.durationS = 0;
    this.weight = 0;
    this.meanTec = 0;
  }

  add(residualTec: f64, weight: f64, time: f64): void {
    if (residualTec * this.meanTec <= 0 || time < this.startedAt) {
      this.clear();
      this.startedAt = time;
      this.lowestTec = this.highestTec = residualTec;
    }
    this.count++;
    this.durationS = time - this.startedAt;
    this.weight += weight;
    this.meanTec += (weight / this.weight) * (residualTec - this.meanTec);
    this.lowestTec = min(this.lowestTec, residualTec);
    this.highestTec = max(this.highestTec, residualTec);
  }

  rangeTec(): f64 {
    return this.highestTec - this.lowestTec;
  }
}
