// The UBX messages that are read (F9 interface description, chapter 3).
import { geodeticToEcef } from "../../model/geodesy.js";
import { systemOf } from "../../model/names.js";
import { BEIDOU, GALILEO, GLONASS, GPS, QZSS } from "../../model/signals.js";
import { calendarSeconds, nearestTime, WEEK_S } from "../../model/time.js";
import type { StreamContext } from "../context.js";
import { type Frame, type FrameRole, textAt } from "../framing/frame.js";
import { soundChannel } from "../measurement.js";
import {
  MON_VER,
  NAV_PVT,
  RXM_RAW,
  RXM_RAWX,
  RXM_SFRB,
  RXM_SFRBX,
  UBX_HEADER_BYTES,
  UBX_OVERHEAD_BYTES,
} from "./frame.js";
import { UbxMeasurements } from "./measurements.js";
import { legacySatellite, ubxSatellite } from "./signals.js";

const SFRBX_HEADER_BYTES = 8;
const SFRB_BYTES = 42;
/** In u-blox 7; later ones are longer. */
const MIN_PVT_BYTES = 84;
const VERSION_BYTES = 40;
const EXTENSION_BYTES = 30;

/** The sigIds, as bits, that carry the navigation messages that are decoded. */
const LNAV_SIGNALS = (1 << 0) | (1 << 12);
const INAV_SIGNALS = (1 << 0) | (1 << 1) | (1 << 5);
const FNAV_SIGNALS = 1 << 3;
const BEIDOU_SIGNALS = 0b11111 | (1 << 10);
/** u-blox pads each half of an I/NAV page to four words. */
const INAV_ODD_START = 128;

const DATE_AND_TIME_RESOLVED = 0b111;
const FIX_3D = 3;
const FIX_TIME_ONLY = 5;
const RADIANS_PER_UNIT = (1e-7 * Math.PI) / 180;

export class UbxDecoder {
  private readonly measurements: UbxMeasurements;
  private readonly words = new Int32Array(10);

  constructor(private readonly context: StreamContext) {
    this.measurements = new UbxMeasurements(context);
  }

  roleOf(type: number): FrameRole {
    if (type === RXM_RAWX || type === RXM_RAW) return "measurement";
    return type === RXM_SFRBX || type === RXM_SFRB ? "orbit" : "other";
  }

  decode({ type, view, bytes, start, length: frameLength }: Frame): void {
    const payload = start + UBX_HEADER_BYTES;
    const length = frameLength - UBX_OVERHEAD_BYTES;
    if (type === RXM_SFRBX) this.subframe(view, payload, length);
    else if (type === RXM_RAWX) this.measurements.rawx(view, payload, length);
    else if (type === NAV_PVT && length >= MIN_PVT_BYTES) this.solution(view, payload);
    else if (type === MON_VER && length >= VERSION_BYTES) this.version(bytes, payload, length);
    else if (type === RXM_RAW) this.measurements.raw(view, payload, length);
    else if (type === RXM_SFRB && length === SFRB_BYTES) this.legacySubframe(view, payload);
  }

  private subframe(view: DataView, payload: number, length: number): void {
    const { words } = this;
    const count = (length - SFRBX_HEADER_BYTES) >> 2;
    if (count < 3 || count > words.length) return;
    const satellite = ubxSatellite(view.getUint8(payload), view.getUint8(payload + 1));
    // Early firmware leaves the sigId at 0; the pages' own checks then tell the messages apart.
    const sigId = view.getUint8(payload + 2);
    if (satellite < 0 || sigId > 15) return;
    for (let i = 0; i < count; i++) words[i] = view.getInt32(payload + SFRBX_HEADER_BYTES + 4 * i, true);

    const { navigation } = this.context;
    const system = systemOf(satellite);
    const signal = 1 << sigId;
    if (system === GALILEO && count >= 8) {
      if (signal & INAV_SIGNALS) navigation.inav.page(satellite, words, INAV_ODD_START);
      else if (signal & FNAV_SIGNALS) navigation.fnav.page(satellite, words);
    } else if (system === GLONASS) {
      navigation.glonass.string(satellite, soundChannel(view.getUint8(payload + 3) - 7), words);
    } else if (count === 10) {
      if (system === BEIDOU && signal & BEIDOU_SIGNALS) navigation.beidou.subframe(satellite, words);
      else if ((system === GPS || system === QZSS) && signal & LNAV_SIGNALS) navigation.lnav.subframe(satellite, words);
    }
  }

  /** The receiver has checked the parity and removed it. */
  private legacySubframe(view: DataView, payload: number): void {
    const satellite = legacySatellite(view.getUint8(payload + 1));
    if (satellite < 0 || systemOf(satellite) !== GPS) return;
    for (let i = 0; i < 10; i++) this.words[i] = view.getInt32(payload + 2 + 4 * i, true) << 6;
    this.context.navigation.lnav.subframe(satellite, this.words, false);
  }

  private solution(view: DataView, at: number): void {
    const fixType = view.getUint8(at + 20);
    const fixOk = view.getUint8(at + 21) & 1;
    const invalidPosition = view.getUint8(at + 78) & 1;
    if (!fixOk || fixType < FIX_3D || fixType > FIX_TIME_ONLY) return;
    if ((view.getUint8(at + 11) & DATE_AND_TIME_RESOLVED) === DATE_AND_TIME_RESOLVED) {
      const day = calendarSeconds(view.getUint16(at + 4, true), view.getUint8(at + 6), view.getUint8(at + 7));
      if (day > 0) this.context.clock.tag(nearestTime(view.getUint32(at, true) / 1000, WEEK_S, day));
    }
    if (invalidPosition) return;
    const longitudeRad = view.getInt32(at + 24, true) * RADIANS_PER_UNIT;
    const latitudeRad = view.getInt32(at + 28, true) * RADIANS_PER_UNIT;
    this.context.position("UBX", geodeticToEcef(latitudeRad, longitudeRad, view.getInt32(at + 32, true) / 1000));
  }

  private version(bytes: Uint8Array, payload: number, length: number): void {
    const extensions: string[] = [];
    for (let at = VERSION_BYTES; at + EXTENSION_BYTES <= length; at += EXTENSION_BYTES) {
      extensions.push(textAt(bytes, payload + at, EXTENSION_BYTES));
    }
    const field = (key: string) => extensions.find((text) => text.startsWith(key))?.slice(key.length);
    this.context.receiver({
      model: `u-blox ${field("MOD=") ?? ""}`.trim(),
      firmware: field("FWVER=") ?? textAt(bytes, payload, EXTENSION_BYTES),
    });
  }
}
