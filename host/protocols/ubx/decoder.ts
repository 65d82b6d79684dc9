// The UBX messages that are read (F9 interface description, chapter 3).

import type { ReceiverInfo } from "../../model/decoder.js";
import { geodeticToEcef } from "../../model/geodesy.js";
import { calendarSeconds, nearestTime, WEEK_S } from "../../model/time.js";
import type { StreamContext } from "../context.js";
import { type Frame, textAt } from "../framing/frame.js";
import { type Explanation, explainEmpty, type ProtocolDecoder } from "../protocol.js";
import { UBX_HEADER_BYTES, UBX_OVERHEAD_BYTES } from "./frame.js";
import { isHealth, UbxHealth } from "./health.js";
import { UbxMeasurements } from "./measurements.js";
import { MON_VER, NAV_PVT, RXM_RAW, RXM_RAWX, RXM_SFRB, RXM_SFRBX, SEC_UNIQID } from "./messages.js";
import { readSfrb, readSfrbx } from "./pages.js";

/** In u-blox 7; later ones are longer. */
const MIN_PVT_BYTES = 84;
const VERSION_BYTES = 40;
const EXTENSION_BYTES = 30;

const DATE_AND_TIME_RESOLVED = 0b111;
const FIX_3D = 3;
const FIX_TIME_ONLY = 5;
const RADIANS_PER_UNIT = (1e-7 * Math.PI) / 180;

const ENABLE_RAWX =
  "enable UBX-RXM-RAWX and UBX-RXM-SFRBX on the port (CFG-MSGOUT-UBX_RXM_RAWX_USB or _UART1 = 1), " +
  "which `tecsonde run` does by itself";

function readVersion(payload: Uint8Array): ReceiverInfo {
  const extensions: string[] = [];
  for (let at = VERSION_BYTES; at + EXTENSION_BYTES <= payload.length; at += EXTENSION_BYTES) {
    extensions.push(textAt(payload, at, EXTENSION_BYTES));
  }
  const field = (key: string) => extensions.find((text) => text.startsWith(key))?.slice(key.length);
  return {
    model: `u-blox ${field("MOD=") ?? ""}`.trim(),
    firmware: field("FWVER=") ?? textAt(payload, 0, EXTENSION_BYTES),
  };
}

export class UbxDecoder implements ProtocolDecoder {
  private readonly measurements: UbxMeasurements;
  private readonly health = new UbxHealth();
  /** The last NAV-PVT's year, month and day as one number, and when that day starts. */
  private date = 0;
  private dayStart = Number.NaN;
  /** The last MON-VER's payload, and what it says. */
  private versionBytes = new Uint8Array(0);
  private info: ReceiverInfo = {};

  constructor(private readonly context: StreamContext) {
    this.measurements = new UbxMeasurements(context);
  }

  decode({ type, view, bytes, start, length: frameLength }: Frame): void {
    const payload = start + UBX_HEADER_BYTES;
    const length = frameLength - UBX_OVERHEAD_BYTES;
    if (type === RXM_SFRBX) readSfrbx(this.context.broadcasts, view, payload, length);
    else if (type === RXM_RAWX) this.measurements.readRawx(bytes.subarray(payload, payload + length));
    else if (type === NAV_PVT && length >= MIN_PVT_BYTES) this.solution(view, payload);
    else if (type === MON_VER && length >= VERSION_BYTES) this.version(bytes.subarray(payload, payload + length));
    else if (type === RXM_RAW) this.measurements.readRaw(view, payload, length);
    else if (type === RXM_SFRB) readSfrb(this.context.broadcasts, view, payload, length);
    else if (type === SEC_UNIQID) this.uniqueId(bytes.subarray(payload, payload + length));
    else if (isHealth(type)) {
      const health = this.health.read(type, bytes.subarray(payload, payload + length));
      if (health) this.context.sink.onHealth?.(health);
    }
  }

  tagS({ type, view, start, length }: Frame): number | undefined {
    if (length < UBX_OVERHEAD_BYTES + 8) return undefined;
    const payload = start + UBX_HEADER_BYTES;
    if (type === RXM_RAWX) return view.getFloat64(payload, true);
    return type === RXM_RAW || type === NAV_PVT ? view.getInt32(payload, true) / 1000 : undefined;
  }

  explainNoEpochs(count: (type: number) => number): Explanation {
    const messages = count(RXM_RAWX) + count(RXM_RAW);
    if (messages > 0) return explainEmpty("RXM-RAWX", messages, this.measurements.undated);
    const message =
      count(RXM_SFRBX) > 0
        ? `the UBX stream has navigation data but no measurements (RXM-RAWX); ${ENABLE_RAWX}`
        : `the UBX stream has no measurements (RXM-RAWX); ${ENABLE_RAWX}; the F9P, F9T and X20P have these messages, but most cheaper modules do not`;
    return { message };
  }

  private solution(view: DataView, at: number): void {
    const fixType = view.getUint8(at + 20);
    const fixOk = view.getUint8(at + 21) & 1;
    const invalidPosition = view.getUint8(at + 78) & 1;
    if (!fixOk || fixType < FIX_3D || fixType > FIX_TIME_ONLY) return;
    if ((view.getUint8(at + 11) & DATE_AND_TIME_RESOLVED) === DATE_AND_TIME_RESOLVED) this.tagTime(view, at);
    if (invalidPosition) return;
    const longitudeRad = view.getInt32(at + 24, true) * RADIANS_PER_UNIT;
    const latitudeRad = view.getInt32(at + 28, true) * RADIANS_PER_UNIT;
    this.context.position(geodeticToEcef(latitudeRad, longitudeRad, view.getInt32(at + 32, true) / 1000), "precise");
  }

  private tagTime(view: DataView, at: number): void {
    const date = view.getInt32(at + 4, true);
    if (date !== this.date) {
      this.date = date;
      this.dayStart = calendarSeconds(view.getUint16(at + 4, true), view.getUint8(at + 6), view.getUint8(at + 7));
    }
    if (this.dayStart > 0) this.context.clock.tag(nearestTime(view.getUint32(at, true) / 1000, WEEK_S, this.dayStart));
  }

  /** The chip's number has five bytes in version 1 and six in version 2. */
  private uniqueId(payload: Uint8Array): void {
    if (payload.length === 9 || payload.length === 10) {
      this.context.receiver({ serial: Buffer.from(payload.subarray(4)).toString("hex") });
    }
  }

  private version(payload: Uint8Array): void {
    if (Buffer.compare(payload, this.versionBytes) !== 0) {
      this.versionBytes = payload.slice();
      this.info = readVersion(payload);
    }
    this.context.receiver(this.info);
  }
}
