// Epochs from RXM-RAWX, which assembly/protocols/ubx reads, and from RXM-RAW, which u-blox 4 to 7 sent in its place.
import * as layout from "../../../assembly/contract/layout.js";
import { HALF_CYCLE_SIGMA } from "../../../assembly/contract/screening-layout.js";
import { soundCode, soundDoppler, soundPhase } from "../../../assembly/contract/soundness.js";
import { Epoch } from "../../model/epoch.js";
import { parseSignal } from "../../model/names.js";
import { timeOfTag } from "../../navigation/stream-clock.js";
import { instantiate } from "../../platform/wasm.js";
import type { StreamContext } from "../context.js";
import { RAWX_HEADER_BYTES } from "./frame.js";
import { legacySatellite, ubxSatellite, ubxSignal } from "./numbering.js";

const RAW_HEADER_BYTES = 8;
const RAW_MEASUREMENT_BYTES = 24;
const L1_CA = parseSignal("1C");

interface RawxModule {
  /** It has room for every signal's lock from the start, so views of it stay valid. */
  memory: WebAssembly.Memory;
  payloadBuffer(): number;
  epochBuffer(): number;
  secondsOfWeek(): number;
  week(): number;
  leapSeconds(): number;
  count(): number;
  fillEpoch(time: number): void;
}

export class UbxMeasurements {
  /** Whether measurements were left out because the receiver had no date. */
  undated = false;
  private readonly rawx: RawxModule;
  private readonly payload: Uint8Array;
  private readonly epoch: Epoch;

  constructor(private readonly context: StreamContext) {
    this.rawx = instantiate<RawxModule>("ubx", { host: { ubxSatellite, ubxSignal, onDropped: this.drop.bind(this) } });
    const { buffer } = this.rawx.memory;
    this.payload = new Uint8Array(buffer, this.rawx.payloadBuffer());
    this.epoch = new Epoch(new Float64Array(buffer, this.rawx.epochBuffer()));
  }

  /** The framing has checked that the length fits the count. */
  readRawx(payload: Uint8Array): void {
    if (payload.length < RAWX_HEADER_BYTES) return;
    const { context, rawx } = this;
    this.payload.set(payload);
    context.navigation.leapSeconds(rawx.leapSeconds());
    const time = timeOfTag(rawx.week(), rawx.secondsOfWeek());
    if (!this.isWanted(time, rawx.count())) return;
    rawx.fillEpoch(time);
    context.finishEpoch("UBX", this.epoch);
  }

  readRaw(view: DataView, payload: number, length: number): void {
    const count = length < RAW_HEADER_BYTES ? 0 : view.getUint8(payload + 6);
    if (length !== RAW_HEADER_BYTES + count * RAW_MEASUREMENT_BYTES) return;
    const time = timeOfTag(view.getInt16(payload + 4, true), view.getInt32(payload, true) / 1000);
    if (!this.isWanted(time, count)) return;
    const { epoch } = this.context.sink;
    epoch.begin(time);
    for (let at = payload + RAW_HEADER_BYTES; at < payload + length; at += RAW_MEASUREMENT_BYTES) {
      const satellite = legacySatellite(view.getUint8(at + 20));
      const codeM = soundCode(view.getFloat64(at + 8, true));
      if (satellite < 0) this.context.drop("unknown satellite", `UBX PRN ${view.getUint8(at + 20)}`);
      else if (Number.isNaN(codeM)) this.context.dropSignal("no code or phase", satellite, L1_CA);
      if (satellite < 0 || Number.isNaN(codeM)) continue;
      // RINEX's loss-of-lock indicator.
      const indicator = view.getUint8(at + 23);
      const row = epoch.add(
        satellite,
        L1_CA,
        codeM,
        indicator & 2 ? Number.NaN : soundPhase(view.getFloat64(at, true)),
      );
      epoch.values[row + layout.MEAS_DOPPLER_HZ] = soundDoppler(view.getFloat32(at + 16, true));
      epoch.values[row + layout.MEAS_CN0] = view.getInt8(at + 22);
      epoch.values[row + layout.MEAS_LOST_LOCK] = indicator & 1;
      if (indicator & 2) epoch.values[row + layout.MEAS_PHASE_SIGMA_CYCLES] = HALF_CYCLE_SIGMA;
    }
    this.context.finishEpoch("UBX", epoch);
  }

  private isWanted(time: number, count: number): boolean {
    // Until it tracks something, a receiver may hold any date.
    if (count === 0) return false;
    if (Number.isNaN(time)) {
      this.undated = true;
      this.context.drop("no date");
      return false;
    }
    this.context.clock.tag(time);
    return this.context.admits("UBX", time);
  }

  private drop(gnssId: number, svId: number, sigId: number): void {
    const [satellite, signal] = [ubxSatellite(gnssId, svId), ubxSignal(gnssId, sigId)];
    if (satellite < 0) this.context.drop("unknown satellite", `UBX gnssId ${gnssId} svId ${svId}`);
    else if (signal < 0) this.context.drop("unknown signal", `UBX gnssId ${gnssId} sigId ${sigId}`);
    else this.context.dropSignal("no code or phase", satellite, signal);
  }
}
