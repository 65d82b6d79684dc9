// For the solution after the fact: the calibration keeps a journal, and each arc asks it for its offset and bias.

import { TEC_SATELLITES } from "../../contract/constellations";
import * as layout from "../../contract/journal-layout";
import { Journal } from "../../math/journal";
import { SIGMA_FACTOR, unmodelledVariance } from "../calibration/offsets";
import { filter } from "../calibration/states";
import { Track, visible } from "../track";
import { reviewLastSteps, reviewStep } from "./hindsight";
import { journalFilled } from "./host";

const PASSING_MARK_S: f64 = 1800;

const journal = new Journal((length: i32): void => journalFilled(length));
const mark = new StaticArray<f64>(layout.MARK_LENGTH);
const markedAt = new StaticArray<f64>(TEC_SATELLITES);
const lowestTecs = new StaticArray<f64>(TEC_SATELLITES);

/** Returns the address of its buffer. */
export function startJournal(): usize {
  filter.journal = journal;
  return changetype<usize>(journal.block);
}

export function flushJournal(): void {
  journal.flush();
}

function markState(kind: i32, track: Track, slot: i32): void {
  mark[layout.MARK_KIND] = kind;
  mark[layout.MARK_SATELLITE] = track.satellite;
  mark[layout.MARK_ARC] = track.arc;
  filter.begin();
  if (slot >= 0) filter.term(slot, 1);
  mark[layout.MARK_VALUE] = slot >= 0 ? filter.predict() : NaN;
  mark[layout.MARK_VARIANCE] = slot >= 0 ? filter.predictedVariance : NaN;
  journal.mark(mark, filter.gain, slot >= 0 ? filter.size : 0);
}

export function markArcStart(track: Track): void {
  if (!filter.journal) return;
  markedAt[track.satellite] = track.arcStart;
  lowestTecs[track.satellite] = Infinity;
  markState(layout.MARKED_ARC_START, track, -1);
}

/** Call it after each epoch, where the records are to be final ones. */
export function reviewEpoch(): void {
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (!track.inArc) continue;
    reviewStep(track);
    lowestTecs[track.satellite] = min(lowestTecs[track.satellite], track.phaseTec);
    if (track.lastSeen - markedAt[track.satellite] < PASSING_MARK_S || track.calibration.offset < 0) continue;
    markedAt[track.satellite] = track.lastSeen;
    markState(layout.MARKED_PASSING_OFFSET, track, track.calibration.offset);
  }
}

/** Call it before the calibration lets the arc go. */
export function markArcEnd(track: Track): void {
  if (!filter.journal) return;
  reviewLastSteps(track);
  mark[layout.MARK_LEVELLING_TEC] =
    track.levelledTec() - track.ranges.geometryFreeM * track.pair.tecPerMetre - track.phaseConstantTec;
  mark[layout.MARK_UNMODELLED_VARIANCE] = unmodelledVariance(track);
  mark[layout.MARK_VARIANCE_FACTOR] = SIGMA_FACTOR * SIGMA_FACTOR;
  mark[layout.MARK_PUBLISHED] = f64(track.calibration.published);
  mark[layout.MARK_SIGNAL1] = track.pair.signal1;
  mark[layout.MARK_SIGNAL2] = track.pair.signal2;
  mark[layout.MARK_TEC_PER_NS] = track.pair.biasTec(1e-9);
  mark[layout.MARK_LOWEST_TEC] = lowestTecs[track.satellite];
  mark[layout.MARK_START] = track.arcStart;
  mark[layout.MARK_END] = track.lastSeen;
  markState(layout.MARKED_OFFSET, track, track.calibration.offset);
  if (track.calibration.offset >= 0) markState(layout.MARKED_BIAS, track, track.calibration.bias);
}
