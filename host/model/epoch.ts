import * as layout from "../../assembly/contract/layout.js";

/** One epoch's measurements, in the buffer that the core reads. Decoders fill it in place and reuse it. */
export class Epoch {
  readonly values: Float64Array;

  constructor(values: Float64Array = new Float64Array(layout.EPOCH_LENGTH)) {
    this.values = values;
  }

  /** The receiver's time tag, in GPS seconds. */
  get time(): number {
    return this.values[layout.EPOCH_TIME];
  }

  get count(): number {
    return this.values[layout.EPOCH_COUNT];
  }

  begin(time: number): void {
    this.values[layout.EPOCH_TIME] = time;
    this.values[layout.EPOCH_COUNT] = 0;
  }

  /**
   * Adds a signal and returns its offset in `values`, or -1 when the epoch is full. The caller sets
   * `values[offset + MEAS_...]` for what else it knows; until then that is unknown.
   */
  add(satellite: number, signal: number, codeM: number, phaseCycles: number): number {
    const values = this.values;
    const count = values[layout.EPOCH_COUNT] | 0;
    if (count === layout.MAX_MEASUREMENTS) return -1;
    values[layout.EPOCH_COUNT] = count + 1;
    const offset = this.offset(count);
    values[offset + layout.MEAS_SATELLITE] = satellite;
    values[offset + layout.MEAS_SIGNAL] = signal;
    values[offset + layout.MEAS_CHANNEL] = Number.NaN;
    values[offset + layout.MEAS_CODE_M] = codeM;
    values[offset + layout.MEAS_PHASE_CYCLES] = phaseCycles;
    values[offset + layout.MEAS_DOPPLER_HZ] = Number.NaN;
    values[offset + layout.MEAS_CN0] = Number.NaN;
    values[offset + layout.MEAS_LOST_LOCK] = 0;
    values[offset + layout.MEAS_PHASE_SIGMA_CYCLES] = Number.NaN;
    return offset;
  }

  offset(index: number): number {
    return layout.EPOCH_HEADER + index * layout.MEAS_STRIDE;
  }
}
