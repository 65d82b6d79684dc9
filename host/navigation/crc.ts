/** A CRC that starts at zero and takes the highest bit first, computed eight bytes a step ("slicing by 8"). */
class Crc {
  private readonly table = new Int32Array(8 * 256);
  /** The register is kept at the top of 32 bits, so that every width shares one loop. */
  private readonly shift: number;

  constructor(width: number, polynomial: number) {
    this.shift = 32 - width;
    const table = this.table;
    for (let byte = 0; byte < 256; byte++) {
      let crc = byte << 24;
      for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? polynomial << this.shift : 0);
      table[byte] = crc;
    }
    for (let i = 256; i < table.length; i++) table[i] = (table[i - 256] << 8) ^ table[table[i - 256] >>> 24];
  }

  of(view: DataView, start: number, end: number): number {
    const table = this.table;
    let crc = 0;
    let at = start;
    for (; at + 8 <= end; at += 8) {
      const high = crc ^ view.getInt32(at);
      const low = view.getInt32(at + 4);
      crc =
        table[1792 + (high >>> 24)] ^
        table[1536 + ((high >>> 16) & 255)] ^
        table[1280 + ((high >>> 8) & 255)] ^
        table[1024 + (high & 255)] ^
        table[768 + (low >>> 24)] ^
        table[512 + ((low >>> 16) & 255)] ^
        table[256 + ((low >>> 8) & 255)] ^
        table[low & 255];
    }
    for (; at < end; at++) crc = (crc << 8) ^ table[(crc >>> 24) ^ view.getUint8(at)];
    return crc >>> this.shift;
  }
}

/** SBF's CRC-CCITT. */
export const CRC16 = new Crc(16, 0x1021);
/** The CRC of RTCM 3 and of Galileo's pages. */
export const CRC24Q = new Crc(24, 0x864cfb);
