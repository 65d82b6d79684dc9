const FIRST_INTERVAL_S = 60;
const LONGEST_INTERVAL_S = 1800;

/** When to save the state: soon after a start, when there is most to lose, and then seldom, to spare the SD card. */
export class SaveSchedule {
  private intervalS = FIRST_INTERVAL_S;
  private since = Number.NaN;

  isDue(gpsTime: number): boolean {
    if (Number.isNaN(this.since)) this.since = gpsTime;
    if (!(Math.abs(gpsTime - this.since) >= this.intervalS)) return false;
    this.since = gpsTime;
    this.intervalS = Math.min(2 * this.intervalS, LONGEST_INTERVAL_S);
    return true;
  }
}
