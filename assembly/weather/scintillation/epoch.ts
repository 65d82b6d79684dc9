// One epoch's way into the minute's indices. At rates that are too slow, it only watches the rate.
import { SATELLITES, SIGNALS } from "../../contract/constellations";
import * as layout from "../../contract/layout";
import { STATUS_RATE_HZ } from "../../contract/weather-layout";
import { epoch, signalAt } from "../../tec/measurements";
import { announce, status } from "../status";
import { cadence } from "./cadence";
import { channels } from "./channels";
import { designHighPass } from "./high-pass";
import { writeMinute } from "./minute";
import { filterPhases, forgetOscillator, samplePhases } from "./oscillator";
import { markQuarter, QUARTER_S } from "./quarters";

/** A time tag that is further from its place shows a clock step. */
const TAG_STEP_S: f64 = 0.0005;

/** Counts the epochs, with those that did not come. */
let tick: f64 = 0;
/** The whole GPS second that is being gathered; NaN if none is. */
let second: f64 = NaN;

function minuteEnd(): f64 {
  return 60 * floor(second / 60) + 60;
}

/** Goes on to a later second. True if that closes a minute. */
function enterSecond(next: f64): bool {
  const end = minuteEnd();
  const from = i32(second - end + 60);
  const to = i32(min(next - end, 0) + 60);
  for (let i = 0; i < channels.count; i++) channels.all[i].sigmaPhi.endSecond(from, to);
  const closes = next >= end;
  if (closes) {
    writeMinute(end);
    channels.beginMinute();
  }
  second = next;
  return closes;
}

/** Closes the minute as it stands, and starts every signal anew. */
export function stopScintillation(): void {
  if (channels.count > 0) enterSecond(minuteEnd());
  channels.count = 0;
  second = NaN;
  forgetOscillator();
}

function readSignals(time: f64): void {
  const count = i32(min(epoch[layout.EPOCH_COUNT], layout.MAX_MEASUREMENTS));
  for (let i = 0, offset = layout.EPOCH_HEADER; i < count; i++, offset += layout.MEAS_STRIDE) {
    const satellite = i32(epoch[offset + layout.MEAS_SATELLITE]);
    const signal = signalAt(offset);
    if (u32(satellite) >= u32(SATELLITES) || u32(signal) >= u32(SIGNALS)) continue;
    const channel = channels.find(i, satellite * SIGNALS + signal);
    if (channel !== null && channel.tick !== tick) channel.read(offset, time, tick);
  }
}

function takeNewRate(): void {
  channels.count = 0;
  stopScintillation();
  designHighPass(cadence.intervalS);
  status[STATUS_RATE_HZ] = 1 / cadence.intervalS;
  announce();
}

/** `stepS` is the time since the last epoch. True if this epoch has closed a minute. */
export function followScintillation(time: f64, stepS: f64): bool {
  if (cadence.learn(stepS)) takeNewRate();
  if (!cadence.fast) return false;
  const intervalS = cadence.intervalS;
  const now = floor(time + intervalS / 2);
  if (now > second && now % QUARTER_S === 0) markQuarter(now);
  const closed = now > second && enterSecond(now);
  second = now;
  const epochs = stepS > intervalS ? nearest(stepS / intervalS) : 1;
  tick += epochs;
  readSignals(time);
  filterPhases(tick, epochs, abs(stepS - epochs * intervalS) > TAG_STEP_S);
  samplePhases(tick);
  return closed;
}
