// UBX's messages. A type is class * 256 + id.

export const NAV_STATUS = 0x0103;
export const NAV_PVT = 0x0107;
export const RXM_RAW = 0x0210;
export const RXM_SFRB = 0x0211;
export const RXM_SFRBX = 0x0213;
export const RXM_RAWX = 0x0215;
export const MON_VER = 0x0a04;
export const MON_RF = 0x0a38;
export const MON_SYS = 0x0a39;
export const SEC_UNIQID = 0x2703;
export const SEC_SIG = 0x2709;

// biome-ignore format: a table
const CLASS_NAMES: Record<number, string> = {
  1: "NAV", 2: "RXM", 4: "INF", 5: "ACK", 6: "CFG", 9: "UPD", 10: "MON", 13: "TIM", 16: "ESF", 19: "MGA", 33: "LOG",
  39: "SEC", 41: "NAV2",
};

// biome-ignore format: a table
const NAMES: Record<number, string> = {
  257: "NAV-POSECEF", 258: "NAV-POSLLH", 259: "NAV-STATUS", 260: "NAV-DOP", 262: "NAV-SOL",
  263: "NAV-PVT", 265: "NAV-ODO", 272: "NAV-RESETODO", 273: "NAV-VELECEF", 274: "NAV-VELNED",
  275: "NAV-HPPOSECEF", 276: "NAV-HPPOSLLH", 288: "NAV-TIMEGPS", 289: "NAV-TIMEUTC", 290: "NAV-CLOCK",
  291: "NAV-TIMEGLO", 292: "NAV-TIMEBDS", 293: "NAV-TIMEGAL", 294: "NAV-TIMELS", 295: "NAV-TIMEQZSS",
  304: "NAV-SVINFO", 306: "NAV-SBAS", 308: "NAV-ORB", 309: "NAV-SAT", 310: "NAV-COV",
  313: "NAV-GEOFENCE", 315: "NAV-SVIN", 316: "NAV-RELPOSNED", 322: "NAV-SLAS", 323: "NAV-SIG",
  353: "NAV-EOE", 354: "NAV-PL", 528: "RXM-RAW", 529: "RXM-SFRB", 531: "RXM-SFRBX",
  532: "RXM-MEASX", 533: "RXM-RAWX", 562: "RXM-RTCM", 563: "RXM-SPARTN", 564: "RXM-COR",
  566: "RXM-SPARTNKEY", 577: "RXM-PMREQ", 601: "RXM-RLM", 626: "RXM-PMP", 627: "RXM-QZSSL6",
  1024: "INF-ERROR", 1025: "INF-WARNING", 1026: "INF-NOTICE", 1027: "INF-TEST", 1028: "INF-DEBUG",
  1280: "ACK-NAK", 1281: "ACK-ACK", 2562: "MON-IO", 2564: "MON-VER", 2566: "MON-MSGPP", 2567: "MON-RXBUF",
  2568: "MON-TXBUF", 2569: "MON-HW", 2571: "MON-HW2", 2593: "MON-RXR", 2599: "MON-PATCH",
  2600: "MON-GNSS", 2609: "MON-SPAN", 2614: "MON-COMMS", 2615: "MON-HW3", 2616: "MON-RF", 2617: "MON-SYS",
  3329: "TIM-TP", 3331: "TIM-TM2", 3334: "TIM-VRFY", 9987: "SEC-UNIQID", 9993: "SEC-SIG",
};

const hex = (byte: number): string => `0x${byte.toString(16).padStart(2, "0")}`;

/** The F9's output messages have names. Others are shown by number. */
export function messageName(type: number): string {
  return NAMES[type] ?? `${CLASS_NAMES[type >> 8] ?? hex(type >> 8)}-${hex(type & 255)}`;
}
