// The GPS and GLONASS observations that came before MSM: 1002, 1004, 1010 and 1012 (RTCM 10403.3, 3.5.1 and 3.5.4).

import { frequencyHz, GLONASS, GPS, LIGHT_SPEED, SATELLITES, SBAS } from "../../../assembly/contract/constellations.js";
import { soundChannel } from "../../../assembly/contract/soundness.js";
import { bandOf, parseSignal, satelliteOf, systemOf } from "../../model/names.js";
import type { StreamContext } from "../context.js";
import type { EpochAssembler } from "./epochs.js";
import { FIRST_SBAS_ID, type Header } from "./header.js";
import type { Message } from "./message.js";

const signals = (names: string) => names.split(" ").map(parseSignal);

// biome-ignore format: a table
const FORMATS = {
  gps: { headerBits: 64, channelBits: 0, codeBits: 24, modulusBits: 8, modulusMs: 1, first: signals("1C 1P"), second: signals("2X 2P 2D 2W") },
  glonass: { headerBits: 61, channelBits: 5, codeBits: 25, modulusBits: 7, modulusMs: 2, first: signals("1C 1P"), second: signals("2C 2P 2P 2P") },
};

const CODE_STEP_M = 0.02;
const PHASE_STEP_M = 0.0005;
const SECOND_BAND_BITS = 51;
/** The phase is sent as its difference from the code, and kept in range by steps of this many cycles. */
const ROLLOVER_CYCLES = 1500;
/** DF011: there is no L1 code, and this number serves only as the base of L2's differences. */
const NO_GPS_CODE = 0x80000;

/** DF013: the steps double after every 24 indicators. One more entry gives the end of the last. */
const LOCKS_S = Float64Array.from({ length: 129 }, (_, i) => {
  if (i >= 127) return i === 127 ? 937 : Number.POSITIVE_INFINITY;
  return (24 + (i % 24)) * 2 ** Math.floor(i / 24) - 24;
});

export class LegacyReader {
  /** The last phase minus code of each satellite's two bands, with the steps taken out. */
  private readonly offsetsM = new Float64Array(2 * SATELLITES);

  constructor(
    private readonly context: StreamContext,
    private readonly epochs: EpochAssembler,
  ) {}

  /** Returns false if the message is shorter than its count of satellites needs. */
  read(message: Message, { system, detail }: Header): boolean {
    const format = system === GPS ? FORMATS.gps : FORMATS.glonass;
    const phaseAt = 7 + format.channelBits + format.codeBits;
    const firstBandBits = phaseAt + 27 + format.modulusBits + 8;
    const satelliteBits = firstBandBits + (detail === 2 ? SECOND_BAND_BITS : 0);
    const end = format.headerBits + satelliteBits * message.unsigned(format.headerBits - 9, 5);
    if (end > message.bits) return false;
    for (let at = format.headerBits; at < end; at += satelliteBits) {
      const id = message.unsigned(at, 6);
      const isSbas = id >= FIRST_SBAS_ID;
      const satellite = isSbas ? satelliteOf(SBAS, id - 20) : satelliteOf(system, id);
      if (satellite < 0) {
        this.context.drop("unknown satellite", `RTCM ${message.type} satellite ${id}`);
        continue;
      }
      if (system === GLONASS && !isSbas)
        this.epochs.channels[satellite] = soundChannel(message.unsigned(at + 7, 5) - 7);
      const wholeMs = message.unsigned(at + phaseAt + 27, format.modulusBits) * format.modulusMs;
      const codeSteps = message.unsigned(at + 7 + format.channelBits, format.codeBits);
      const codeM = (wholeMs * LIGHT_SPEED) / 1000 + codeSteps * CODE_STEP_M;
      const first = format.first[message.unsigned(at + 6, 1)];
      if (system !== GPS || codeSteps !== NO_GPS_CODE)
        this.add(message, satellite, first, codeM, 0, at + phaseAt, at + firstBandBits - 8);
      if (detail === 1 || isSbas) continue;
      const next = at + firstBandBits;
      const codeOffsetM = message.optional(next + 2, 14) * CODE_STEP_M;
      this.add(message, satellite, format.second[message.unsigned(next, 2)], codeM, codeOffsetM, next + 16, next + 43);
    }
    return true;
  }

  private add(
    message: Message,
    satellite: number,
    signal: number,
    firstCodeM: number,
    codeOffsetM: number,
    phaseAt: number,
    cn0At: number,
  ): void {
    const band = bandOf(signal);
    const rolloverM =
      (ROLLOVER_CYCLES * LIGHT_SPEED) / frequencyHz(systemOf(satellite), band, this.epochs.channels[satellite]);
    const slot = 2 * satellite + band - 1;
    const sentM = message.optional(phaseAt, 20) * PHASE_STEP_M;
    const offsetM = sentM + Math.round((this.offsetsM[slot] - sentM) / rolloverM) * rolloverM;
    if (!Number.isNaN(offsetM)) this.offsetsM[slot] = offsetM;
    const lock = message.unsigned(phaseAt + 20, 7);
    const { observation } = this.epochs;
    observation.codeM = firstCodeM + codeOffsetM;
    observation.phaseM = firstCodeM + offsetM;
    observation.hasHalfCycle = false;
    observation.rateMps = Number.NaN;
    observation.cn0 = message.unsigned(cn0At, 8) * 0.25;
    observation.leastLockS = LOCKS_S[lock];
    observation.mostLockS = LOCKS_S[lock + 1];
    this.epochs.addObservation(satellite, signal);
  }
}
