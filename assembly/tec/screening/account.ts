// Counts every measurement under its fate. Epochs with the same signals as the one before are only counted.
import * as gnss from "../../contract/constellations";
import * as layout from "../../contract/layout";
import { ORBIT_CHANNEL } from "../../contract/orbit-layout";
import * as screening from "../../contract/screening-layout";
import { broadcastValue } from "../../gnss/orbits";
import { DEGREE } from "../../math/scalar";
import { Look } from "../look";
import { bestOnBand, epoch, isComplete, signalAt } from "../measurements";
import { bandOf } from "../pair";
import { digitAt } from "../preferences";
import { settings } from "../station";
import { Track, visible } from "../track";
import { bitOf, note } from "./findings";
import { withheld } from "./screen";
import { columnOf } from "./signal-state";

/** Published biases and the levelling are good to a few TECU. */
const LOWEST_TEC: f64 = -10;
/** More than the sine of an elevation changes between two directions. */
const NEAR_MASK: f64 = 0.006;
const FAR_APART_M: f64 = 1000;

export const cells = new StaticArray<f64>(gnss.SYSTEMS * screening.COLUMNS * screening.FATES * screening.CELL_LENGTH);

/** The cell of each measurement as last sorted, and the epochs that have had them since. */
const sorted = new StaticArray<i32>(layout.MAX_MEASUREMENTS);
let sortedCount = 0;
let epochs: f64 = 0;
let pairedCount = 0;
const pairedFates = new StaticArray<u8>(layout.MAX_ROWS);
let maskDeg: f64 = NaN;
let sinMask: f64 = NaN;
/** By satellite: one more than its place in `visible`, or 0. */
const places = new StaticArray<u8>(gnss.SATELLITES);

/** Brings `cells` up to date. */
export function settleAccount(): void {
  for (let i = 0; i < sortedCount; i++) cells[sorted[i] + screening.CELL_COUNT] += epochs;
  epochs = 0;
}

/** Why a satellite with this complete measurement has no pair. */
function unpairedFate(satellite: i32, system: i32, offset: i32): i32 {
  let bands = 0;
  for (let band = 0; band < gnss.BANDS; band++) {
    if (bestOnBand(satellite, band) > 0 && gnss.frequencyHz(system, band, 0) > 0) bands |= 1 << band;
  }
  if (popcnt(bands) < 2) return screening.FATE_ONE_BAND;
  const hasChannel = abs(epoch[offset + layout.MEAS_CHANNEL]) <= 24 || !isNaN(broadcastValue(satellite, ORBIT_CHANNEL));
  if (system === gnss.GLONASS && !hasChannel) return screening.FATE_NO_CHANNEL;
  const pairs = gnss.CONSTELLATIONS[system].bandPairs;
  for (let i = 0; i < pairs.length; i += 3) {
    if ((bands >> digitAt(pairs, i)) & (bands >> digitAt(pairs, i + 1)) & 1) {
      if (visible.count === layout.MAX_ROWS) return screening.FATE_CROWDED;
      const first = bestOnBand(satellite, digitAt(pairs, i)) + layout.MEAS_CODE_M;
      const second = bestOnBand(satellite, digitAt(pairs, i + 1)) + layout.MEAS_CODE_M;
      return abs(epoch[first] - epoch[second]) > FAR_APART_M ? screening.FATE_CODES_APART : screening.FATE_WAITING;
    }
  }
  return screening.FATE_NO_PAIR;
}

function pairedFate(look: Look): u8 {
  if (!look.known) return u8(screening.FATE_NO_DIRECTION);
  const isNear = abs(look.sinElevation - sinMask) < NEAR_MASK;
  const isBelow = isNear ? look.sightAt(epoch[layout.EPOCH_TIME]).elevationDeg < maskDeg : look.sinElevation < sinMask;
  return u8(isBelow ? screening.FATE_BELOW_MASK : screening.FATE_RECORD);
}

function fateOf(index: i32, satellite: i32): i32 {
  const offset = layout.EPOCH_HEADER + index * layout.MEAS_STRIDE;
  const place = i32(places[satellite]);
  if (place > 0) {
    const track = visible.tracks[place - 1];
    if (offset === track.choice.first || offset === track.choice.second) return pairedFates[place - 1];
  }
  const system = satellite / gnss.SATELLITES_PER_SYSTEM;
  if (system >= gnss.TEC_SYSTEMS) return screening.FATE_OTHER_SYSTEM;
  if (withheld[index] !== 0) return withheld[index];
  if (gnss.frequencyHz(system, bandOf(signalAt(offset)), 0) === 0) return screening.FATE_UNKNOWN_BAND;
  if (isComplete(offset)) return place > 0 ? screening.FATE_SPARE : unpairedFate(satellite, system, offset);
  if (!(epoch[offset + layout.MEAS_CODE_M] > 0)) return screening.FATE_NO_CODE;
  const isFlagged = epoch[offset + layout.MEAS_PHASE_SIGMA_CYCLES] === screening.HALF_CYCLE_SIGMA;
  return isFlagged ? screening.FATE_HALF_CYCLE : screening.FATE_NO_PHASE;
}

function checkPublished(track: Track): void {
  const slantTec = track.slantTec();
  if (track.calibration.published && track.look.sinElevation > 0.5) {
    if (slantTec + 5 * track.calibration.sigmaTec < LOWEST_TEC) {
      note(screening.FINDING_NEGATIVE_TEC, track.satellite, slantTec);
    }
  }
}

/** Call it when the epoch has been processed. `changed`: it has other signals than the last, or may have other pairs. */
export function countFates(changed: bool): void {
  if (maskDeg !== settings.maskDeg) {
    maskDeg = settings.maskDeg;
    sinMask = Math.sin(maskDeg * DEGREE);
  }
  let differences = visible.count ^ pairedCount;
  for (let i = 0; i < visible.count; i++) {
    const fate = pairedFate(visible.tracks[i].look);
    differences |= fate ^ pairedFates[i];
    pairedFates[i] = fate;
  }
  if (changed || differences !== 0) {
    settleAccount();
    sortMeasurements();
  }
  epochs++;
}

function sortMeasurements(): void {
  pairedCount = visible.count;
  places.fill(0);
  for (let i = 0; i < visible.count; i++) {
    places[visible.tracks[i].satellite] = u8(i + 1);
    checkPublished(visible.tracks[i]);
  }
  sortedCount = 0;
  for (let i = 0, count = i32(min(epoch[layout.EPOCH_COUNT], layout.MAX_MEASUREMENTS)); i < count; i++) {
    const offset = layout.EPOCH_HEADER + i * layout.MEAS_STRIDE;
    const satellite = i32(epoch[offset + layout.MEAS_SATELLITE]);
    if (u32(satellite) >= u32(gnss.SATELLITES) || u32(signalAt(offset)) >= u32(gnss.SIGNALS)) continue;
    const column = columnOf(satellite / gnss.SATELLITES_PER_SYSTEM, signalAt(offset));
    const cell = (column * screening.FATES + fateOf(i, satellite)) * screening.CELL_LENGTH;
    const bits = changetype<usize>(cells) + 8 * (cell + screening.CELL_SATELLITES);
    store<u64>(bits, load<u64>(bits) | bitOf(satellite));
    sorted[sortedCount++] = cell;
  }
}
