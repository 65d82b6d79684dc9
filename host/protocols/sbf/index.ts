import type { Protocol } from "../protocol.js";
import { BLOCK_NAMES } from "./blocks.js";
import { SEPTENTRIO } from "./configure.js";
import { roleOf, SbfDecoder } from "./decoder.js";
import { isLengthChecked, measure, typeOf } from "./frame.js";

export const SBF: Protocol = {
  name: "SBF",
  title: "SBF",
  sync: [0x24, 0x40],
  measure,
  verify: (view, start, length, checksums) =>
    checksums.crc16Ccitt(start + 4, start + length) === view.getUint16(start + 2, true),
  typeOf,
  isLengthChecked,
  typeName: (type) => BLOCK_NAMES[type] ?? String(type),
  roleOf,
  createDecoder: (context) => new SbfDecoder(context),
  make: SEPTENTRIO,
};
