/** Zeros, for use at start only. Unlike an array's they are not written, so what is never used takes no memory. */
export function reserve(bytes: i32): usize {
  return heap.alloc(bytes);
}

export function byteAt(address: usize): i32 {
  return load<u8>(address);
}

export function littleEndian16(address: usize): i32 {
  return load<u16>(address);
}

export function bigEndian16(address: usize): i32 {
  return (byteAt(address) << 8) | byteAt(address + 1);
}
