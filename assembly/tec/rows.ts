import * as layout from "../../host/model/layout";
import { obliquity, pierce } from "../gnss/geodesy";
import { DEGREE, square } from "../math/scalar";
import { Vector } from "../math/vector";
import { SHELL_HEIGHT_M, settings, site } from "./station";
import { Track, visible } from "./track";

export const rows = new StaticArray<f64>(layout.MAX_ROWS * layout.ROW_STRIDE);
const direction = new Vector();
const point = new Vector();

function writeMeasurements(track: Track, row: i32): void {
  rows[row + layout.ROW_SATELLITE] = track.satellite;
  rows[row + layout.ROW_SIGNAL1] = track.pair.signal1;
  rows[row + layout.ROW_SIGNAL2] = track.pair.signal2;
  rows[row + layout.ROW_ARC] = track.arc;
  rows[row + layout.ROW_CODE_TEC] = track.codeTec();
  rows[row + layout.ROW_PHASE_TEC] = track.phaseTec;
  rows[row + layout.ROW_LEVELLED_TEC] = track.levelledTec();
  rows[row + layout.ROW_CN0] = track.cn0;
  rows[row + layout.ROW_ROTI] = track.roti.value;
  rows[row + layout.ROW_FREQUENCY1_HZ] = track.pair.frequency1Hz;
  rows[row + layout.ROW_FREQUENCY2_HZ] = track.pair.frequency2Hz;
  rows[row + layout.ROW_CODE1_M] = track.ranges.code1M + track.codeStepsM;
  rows[row + layout.ROW_CODE2_M] = track.ranges.code2M + track.codeStepsM;
  rows[row + layout.ROW_PHASE1_M] = track.ranges.phase1M;
  rows[row + layout.ROW_PHASE2_M] = track.ranges.phase2M;
}

function writeDirection(track: Track, row: i32, sinElevation: f64): void {
  const east = direction.dot(site.east);
  const north = direction.dot(site.north);
  const azimuthDeg = Math.atan2(east, north) / DEGREE;
  pierce(site, direction, SHELL_HEIGHT_M, point);
  rows[row + layout.ROW_ELEVATION_DEG] = Math.atan(sinElevation / sqrt(square(east) + square(north))) / DEGREE;
  // The small margin keeps an azimuth from being printed as 360.
  rows[row + layout.ROW_AZIMUTH_DEG] = azimuthDeg < -0.005 ? azimuthDeg + 360 : max(azimuthDeg, 0);
  rows[row + layout.ROW_IPP_LAT_DEG] = Math.atan(point.z / sqrt(square(point.x) + square(point.y))) / DEGREE;
  rows[row + layout.ROW_IPP_LON_DEG] = Math.atan2(point.y, point.x) / DEGREE;
  rows[row + layout.ROW_STEC] = track.slantTec();
  rows[row + layout.ROW_SIGMA] = track.calibration.sigmaTec;
  rows[row + layout.ROW_PUBLISHED] = f64(track.calibration.published);
  rows[row + layout.ROW_TRIPLE_TEC] = track.phaseTec + track.third.levelTec;
  rows[row + layout.ROW_VTEC] = track.slantTec() / obliquity(sinElevation, SHELL_HEIGHT_M);
}

export function writeRows(time: f64): i32 {
  let count = 0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    const row = count * layout.ROW_STRIDE;
    if (track.look.known) {
      track.look.directionAt(time, direction);
      const sinElevation = direction.dot(site.up);
      if (sinElevation < settings.sinMask) continue;
      writeDirection(track, row, sinElevation);
    } else {
      rows.fill(NaN, row, row + layout.ROW_STRIDE);
    }
    writeMeasurements(track, row);
    count++;
  }
  return count;
}
