// Configuration keys (u-blox F9 HPG 1.32 interface description, 6.9). Those of L5, E6 and L1 C/B are from the F9T and X20P.

export type Port = "UART1" | "UART2" | "USB";
/** A key and its value. */
export type Item = readonly [number, number];

export const OUTPROT_UBX: Record<Port, number> = { UART1: 0x10740001, UART2: 0x10760001, USB: 0x10780001 };
export const OUTPROT_NMEA: Record<Port, number> = { UART1: 0x10740002, UART2: 0x10760002, USB: 0x10780002 };
export const BAUDRATE = { UART1: 0x40520001, UART2: 0x40530001 };

/** A message's keys for the three ports follow each other. */
const output = (uart1: number): Record<Port, number> => ({ UART1: uart1, UART2: uart1 + 1, USB: uart1 + 2 });
export const MSGOUT_RXM_RAWX = output(0x209102a5);
export const MSGOUT_RXM_SFRBX = output(0x20910232);
export const MSGOUT_NAV_PVT = output(0x20910007);
export const MSGOUT_NAV_STATUS = output(0x2091001b);
export const MSGOUT_MON_RF = output(0x2091035a);
export const MSGOUT_MON_SYS = output(0x2091069e);
export const MSGOUT_SEC_SIG = output(0x20910635);
/** The jamming monitor is off from the factory, in firmware that has this key. */
export const ITFM_ENABLE = 0x1041000d;

export const RATE_MEAS = 0x30210001;
export const RATE_NAV = 0x30210002;
export const RATE_TIMEREF = 0x20210003;
export const TIMEREF_GPS = 1;

/** Bits 28 to 30 of a key give the size of its value (6.2). */
export function valueBytes(key: number): number {
  return [1, 1, 1, 2, 4, 8, 8, 8][(key >>> 28) & 7];
}
