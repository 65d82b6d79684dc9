// Each satellite's TEC at every quarter of the minute, which ISMR rows hold.
import { TEC_SATELLITES } from "../../contract/constellations";
import * as layout from "../../contract/weather-layout";
import { Track, visible } from "../../tec/track";

export const QUARTER_S: f64 = 15;

class Quarters {
  private time: f64 = NaN;
  private arc: i32 = 0;
  private phaseTec: f64 = NaN;
  private readonly times: StaticArray<f64> = new StaticArray<f64>(4);
  private readonly values: StaticArray<f64> = new StaticArray<f64>(8);

  constructor(private readonly track: Track) {}

  mark(time: f64): void {
    const track = this.track;
    const quarter = i32((time / QUARTER_S + 3) % 4);
    const unbroken = track.arc === this.arc && time - this.time === QUARTER_S;
    this.times[quarter] = this.time = time;
    this.values[2 * quarter] = track.slantTec();
    this.values[2 * quarter + 1] = unbroken ? track.phaseTec - this.phaseTec : NaN;
    this.arc = track.arc;
    this.phaseTec = track.phaseTec;
  }

  write(rows: StaticArray<f64>, row: i32, end: f64): void {
    if (!(abs(end - this.time) < 60)) return;
    rows[row + layout.SCINT_ROTI] = this.track.roti.value;
    rows[row + layout.SCINT_TEC_SIGNAL2] = this.track.pair.signal2;
    for (let i = 0; i < 8; i++) {
      if (this.times[i / 2] === end - QUARTER_S * f64(3 - i / 2))
        rows[row + layout.SCINT_QUARTERS + i] = this.values[i];
    }
  }
}

const table = new StaticArray<Quarters | null>(TEC_SATELLITES);

/** `time` is a multiple of QUARTER_S, which the last epoch has just reached. */
export function markQuarter(time: f64): void {
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    let quarters = table[track.satellite];
    if (quarters === null) table[track.satellite] = quarters = new Quarters(track);
    quarters.mark(time);
  }
}

export function writeQuarters(rows: StaticArray<f64>, row: i32, satellite: i32, end: f64): void {
  const quarters = table[satellite];
  if (quarters !== null) quarters.write(rows, row, end);
}
