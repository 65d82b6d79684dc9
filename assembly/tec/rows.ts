import * as layout from "../contract/layout";
import { greater } from "../math/scalar";
import { Sight } from "./sight";
import { settings } from "./station";
import { Track, visible } from "./track";
import { addToZenith, beginZenith, writeZenith } from "./zenith";

export const rows = new StaticArray<f64>(layout.MAX_ROWS * layout.ROW_STRIDE);

function writeMeasurements(track: Track, row: i32): void {
  rows[row + layout.ROW_SATELLITE] = track.satellite;
  rows[row + layout.ROW_SIGNAL1] = track.pair.signal1;
  rows[row + layout.ROW_SIGNAL2] = track.pair.signal2;
  rows[row + layout.ROW_ARC] = track.arc;
  rows[row + layout.ROW_CODE_TEC] = track.codeTec();
  rows[row + layout.ROW_PHASE_TEC] = track.phaseTec;
  rows[row + layout.ROW_LEVELLED_TEC] = track.levelledTec();
  rows[row + layout.ROW_CN0] = track.cn0();
  rows[row + layout.ROW_ROTI] = track.roti.value;
  rows[row + layout.ROW_ROT] = NaN;
  rows[row + layout.ROW_DTEC] = NaN;
  rows[row + layout.ROW_FREQUENCY1_HZ] = track.pair.frequency1Hz;
  rows[row + layout.ROW_FREQUENCY2_HZ] = track.pair.frequency2Hz;
  rows[row + layout.ROW_CODE1_M] = track.ranges.code1M + track.codeStepsM;
  rows[row + layout.ROW_CODE2_M] = track.ranges.code2M + track.codeStepsM;
  rows[row + layout.ROW_PHASE1_M] = track.ranges.phase1M;
  rows[row + layout.ROW_PHASE2_M] = track.ranges.phase2M;
}

/** From 0 to 360. The small margin keeps it from being printed as 360. */
export function printableAzimuthDeg(azimuthDeg: f64): f64 {
  return azimuthDeg < -0.005 ? azimuthDeg + 360 : greater(azimuthDeg, 0);
}

function writeDirection(track: Track, row: i32, sight: Sight): void {
  const slantTec = track.slantTec();
  rows[row + layout.ROW_ELEVATION_DEG] = sight.elevationDeg;
  rows[row + layout.ROW_AZIMUTH_DEG] = printableAzimuthDeg(sight.azimuthDeg);
  rows[row + layout.ROW_IPP_LAT_DEG] = sight.pierceLatitudeDeg;
  rows[row + layout.ROW_IPP_LON_DEG] = sight.pierceLongitudeDeg;
  rows[row + layout.ROW_STEC] = slantTec;
  rows[row + layout.ROW_SIGMA] = track.calibration.sigmaTec;
  rows[row + layout.ROW_PUBLISHED] = isFinite(slantTec) ? f64(track.calibration.published) : NaN;
  rows[row + layout.ROW_TRIPLE_TEC] = track.phaseTec + track.third.levelTec;
  rows[row + layout.ROW_VTEC] = slantTec * sight.verticalShare;
}

/** Writes the rows and the zenith for the last epoch, which had this time. Returns the count of rows. */
export function writeReport(time: f64): i32 {
  let count = 0;
  beginZenith();
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    const row = count * layout.ROW_STRIDE;
    if (track.look.known) {
      const sight = track.look.sightAt(time);
      addToZenith(sight, track.slantTec(), track.calibration.sigmaTec);
      if (sight.elevationDeg < settings.maskDeg) continue;
      writeDirection(track, row, sight);
    } else {
      rows.fill(NaN, row, row + layout.ROW_STRIDE);
    }
    writeMeasurements(track, row);
    count++;
  }
  writeZenith(time);
  return count;
}
