import type { Protocol } from "../protocol.js";
import { UBLOX } from "./configure.js";
import { UbxDecoder } from "./decoder.js";
import { measure, UBX_HEADER_BYTES, UBX_OVERHEAD_BYTES, UBX_SYNC, verify } from "./frame.js";
import { messageName, NAV_PVT, RXM_RAW, RXM_RAWX, RXM_SFRB, RXM_SFRBX } from "./messages.js";

export const UBX: Protocol = {
  name: "UBX",
  title: "UBX",
  sync: UBX_SYNC,
  measure,
  verify,
  typeOf: (view, start) => view.getUint16(start + 2),
  isLengthChecked: (type) => type === RXM_RAWX,
  typeName: messageName,
  roleOf(type) {
    if (type === RXM_RAWX || type === RXM_RAW) return "measurement";
    return type === RXM_SFRBX || type === RXM_SFRB ? "orbit" : "other";
  },
  tagS({ type, view, start, length }) {
    if (length < UBX_OVERHEAD_BYTES + 8) return undefined;
    const payload = start + UBX_HEADER_BYTES;
    if (type === RXM_RAWX) return view.getFloat64(payload, true);
    return type === RXM_RAW || type === NAV_PVT ? view.getInt32(payload, true) / 1000 : undefined;
  },
  createDecoder: (context) => new UbxDecoder(context),
  make: UBLOX,
};
