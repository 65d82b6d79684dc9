import type { Protocol } from "../protocol.js";
import { BLOCK_NAMES, END_OF_MEAS, MEAS_EPOCH, MEAS_EXTRA, PVT_CARTESIAN, PVT_GEODETIC } from "./blocks.js";
import { SEPTENTRIO } from "./configure.js";
import { roleOf, SbfDecoder } from "./decoder.js";
import { isLengthChecked, measure, SBF_BODY, typeOf } from "./frame.js";

/** Not Meas3, whose epochs depend on earlier ones. */
const EPOCH_BLOCKS = [MEAS_EPOCH, MEAS_EXTRA, END_OF_MEAS, PVT_CARTESIAN, PVT_GEODETIC];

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
  tagS: ({ type, view, start, length }) =>
    length >= SBF_BODY && EPOCH_BLOCKS.includes(type) ? view.getUint32(start + 8, true) / 1000 : undefined,
  createDecoder: (context) => new SbfDecoder(context),
  make: SEPTENTRIO,
};
