const FIRST_INTERVAL_S = 60;
const LONGEST_INTERVAL_S = 1800;
/** For data that comes faster than real time. */
const SHORTEST_PAUSE_MS = 20_000;

/** When to save the state: soon after a start, when there is most to lose, and then seldom, to spare the SD card. */
export class SaveSchedule {
  private intervalS = FIRST_INTERVAL_S;
  private since = Number.NaN;
  private savedAt = Number.NEGATIVE_INFINITY;

  isDue(gpsTime: number): boolean {
    if (Number.isNaN(this.since)) this.since = gpsTime;
    if (!(Math.abs(gpsTime - this.since) >= this.intervalS)) return false;
    if (performance.now() - this.savedAt < SHORTEST_PAUSE_MS) return false;
    this.savedAt = performance.now();
    this.since = gpsTime;
    this.intervalS = Math.min(2 * this.intervalS, LONGEST_INTERVAL_S);
    return true;
  }
}
