import type { Protocol } from "../protocol.js";
import { UBLOX } from "./configure.js";
import { UbxDecoder } from "./decoder.js";
import { measure, UBX_SYNC, verify } from "./frame.js";
import { messageName, RXM_RAW, RXM_RAWX, RXM_SFRB, RXM_SFRBX } from "./messages.js";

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
  createDecoder: (context) => new UbxDecoder(context),
  make: UBLOX,
};
