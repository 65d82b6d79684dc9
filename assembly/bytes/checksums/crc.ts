function byteAt(address: usize): i32 {
  return load<u8>(address);
}

/** A CRC of up to 24 bits that starts at zero and takes the highest bit first, computed eight bytes a step ("slicing by 8"). */
export class Crc {
  private readonly table: StaticArray<u32> = new StaticArray<u32>(8 * 256);
  /** The register is kept at the top of 32 bits, so that every width shares one loop. */
  private readonly shift: u32;

  constructor(width: u32, polynomial: u32) {
    this.shift = 32 - width;
    const table = this.table;
    for (let byte = 0; byte < 256; byte++) {
      let crc = byte << 24;
      for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? polynomial << this.shift : 0);
      table[byte] = crc;
    }
    for (let i = 256; i < table.length; i++) table[i] = (table[i - 256] << 8) ^ table[table[i - 256] >> 24];
  }

  of(start: usize, end: usize): i32 {
    const table = this.table;
    let crc: u32 = 0;
    let at = start;
    for (; at + 8 <= end; at += 8) {
      // The register meets the first three bytes at most, so the others need not wait for the step before.
      crc =
        table[byteAt(at + 7)] ^
        table[256 + byteAt(at + 6)] ^
        table[512 + byteAt(at + 5)] ^
        table[768 + byteAt(at + 4)] ^
        table[1024 + byteAt(at + 3)] ^
        table[1280 + (((crc >> 8) & 255) ^ byteAt(at + 2))] ^
        table[1536 + (((crc >> 16) & 255) ^ byteAt(at + 1))] ^
        table[1792 + ((crc >> 24) ^ byteAt(at))];
    }
    for (; at < end; at++) crc = (crc << 8) ^ table[(crc >> 24) ^ byteAt(at)];
    return crc >> this.shift;
  }
}
