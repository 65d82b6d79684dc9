import {
  frequencyHz,
  LIGHT_SPEED,
  SATELLITES_PER_SYSTEM,
  SIGNALS,
  TEC_SATELLITES,
} from "../../contract/constellations";
import { MEAS_CHANNEL, MEAS_CN0, MEAS_CODE_M, MEAS_LOST_LOCK, MEAS_PHASE_CYCLES } from "../../contract/layout";
import { ORBIT_CHANNEL } from "../../contract/orbit-layout";
import * as layout from "../../contract/weather-layout";
import { broadcastValue } from "../../gnss/orbits";
import { epoch } from "../../tec/measurements";
import { bandOf } from "../../tec/pair";
import { Moments } from "../moments";
import { Amplitude } from "./amplitude";
import { cadence } from "./cadence";
import { Carrier } from "./carrier";
import { SigmaPhi } from "./sigma-phi";

/** An index needs this share of its minute's epochs. */
const LEAST_SHARE: f64 = 0.8;
/** With more jumps in a minute, they may have been the sky's, and bridging them has hidden it. */
const MOST_JUMPS = 3;
/** Time tags that jitter look like a clock that keeps stepping. */
const MOST_BRIDGES = 12;
/** A signal that was away for longer has lost its lock, whatever the receiver says. */
const LONGEST_ABSENCE_S: f64 = 2;
/** A code that leaves its carrier by this much in one epoch shows a clock step. */
const CODE_STEP_M: f64 = 1000;

/** One signal of one satellite, and its minute so far. */
export class Channel {
  /** `satellite * SIGNALS + signal`. */
  label: i32 = -1;
  satellite: i32 = 0;
  /** The epochs of this minute in which it came. */
  epochs: f64 = 0;
  tick: f64 = 0;
  /** This epoch's phase; NaN if it has none. */
  phaseM: f64 = NaN;
  readonly carrier: Carrier = new Carrier();
  readonly sigmaPhi: SigmaPhi = new SigmaPhi();
  wavelengthM: f64 = NaN;
  codeStepped: bool = false;
  private readonly amplitude: Amplitude = new Amplitude();
  /** Code less carrier: the last value, the minute's first, and the departures from that. */
  private divergenceM: f64 = NaN;
  private firstDivergenceM: f64 = NaN;
  private readonly divergence: Moments = new Moments();
  private divergenceBroken: bool = false;
  private lockedAt: f64 = NaN;
  private lastPhaseAt: f64 = NaN;

  open(label: i32): void {
    this.label = label;
    this.satellite = label / SIGNALS;
    this.tick = this.wavelengthM = this.lockedAt = this.lastPhaseAt = this.divergenceM = NaN;
    this.carrier.restart();
    this.beginMinute();
  }

  beginMinute(): void {
    this.epochs = 0;
    this.carrier.jumps = this.carrier.bridges = 0;
    this.amplitude.clear();
    this.sigmaPhi.clear();
    this.divergence.clear();
    this.divergenceBroken = false;
  }

  /** Takes in the measurement at this offset of the epoch. */
  read(offset: i32, time: f64, tick: f64): void {
    this.epochs++;
    this.tick = tick;
    this.amplitude.add(epoch[offset + MEAS_CN0]);
    if (!(this.wavelengthM < Infinity)) this.findWavelength(epoch[offset + MEAS_CHANNEL]);
    const phaseM = epoch[offset + MEAS_PHASE_CYCLES] * this.wavelengthM;
    this.phaseM = phaseM !== 0 && abs(phaseM) < 1e13 ? phaseM : NaN;
    if (epoch[offset + MEAS_LOST_LOCK] > 0) this.lastPhaseAt = NaN;
    if (isNaN(this.phaseM)) return;
    if (!(time - this.lastPhaseAt <= LONGEST_ABSENCE_S)) this.relock(time);
    this.lastPhaseAt = time;
    this.followDivergence(epoch[offset + MEAS_CODE_M] - phaseM);
  }

  @inline
  hasFilteredPhase(tick: f64): bool {
    return this.tick === tick && !isNaN(this.phaseM) && this.carrier.settled;
  }

  /** False, with nothing written, if the minute has too few epochs. */
  write(rows: StaticArray<f64>, row: i32, end: f64): bool {
    const fewest = (LEAST_SHARE * 60) / cadence.intervalS;
    if (this.epochs < fewest) return false;
    rows.fill(NaN, row, row + layout.SCINT_STRIDE);
    rows[row + layout.SCINT_SATELLITE] = this.satellite;
    rows[row + layout.SCINT_SIGNAL] = this.label % SIGNALS;
    rows[row + layout.SCINT_WAVELENGTH_M] = this.wavelengthM;
    rows[row + layout.SCINT_RATE_HZ] = 1 / cadence.intervalS;
    if (end - this.lastPhaseAt <= LONGEST_ABSENCE_S) rows[row + layout.SCINT_LOCK_S] = end - this.lockedAt;
    if (this.amplitude.power.count >= fewest) this.amplitude.write(rows, row);
    const whole = this.carrier.jumps <= MOST_JUMPS && this.carrier.bridges <= MOST_BRIDGES;
    if (this.sigmaPhi.count >= fewest && whole) this.sigmaPhi.write(rows, row);
    if (this.divergence.count >= fewest && !this.divergenceBroken && this.carrier.jumps === 0) {
      rows[row + layout.SCINT_DIVERGENCE_M] = this.firstDivergenceM + this.divergence.mean();
      rows[row + layout.SCINT_DIVERGENCE_SIGMA_M] = this.divergence.sigma();
    }
    return true;
  }

  private findWavelength(glonassChannel: f64): void {
    const satellite = this.satellite;
    const fromOrbit = isNaN(glonassChannel) && satellite < TEC_SATELLITES;
    const channel = fromOrbit ? broadcastValue(satellite, ORBIT_CHANNEL) : glonassChannel;
    const band = bandOf(this.label % SIGNALS);
    this.wavelengthM = LIGHT_SPEED / frequencyHz(satellite / SATELLITES_PER_SYSTEM, band, channel);
  }

  private relock(time: f64): void {
    this.lockedAt = time;
    this.carrier.restart();
    this.divergenceM = NaN;
    if (this.divergence.count > 0) this.divergenceBroken = true;
  }

  private followDivergence(divergenceM: f64): void {
    this.codeStepped = abs(divergenceM - this.divergenceM) > CODE_STEP_M;
    if (isNaN(divergenceM)) return;
    if (this.divergence.count === 0) this.firstDivergenceM = divergenceM;
    else if (this.codeStepped) this.divergenceBroken = true;
    this.divergence.add(divergenceM - this.firstDivergenceM);
    this.divergenceM = divergenceM;
  }
}
