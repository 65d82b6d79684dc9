/** Three capitals, such as "GGA", as a frame's type. */
export function nmeaType(name: string): number {
  return ((name.charCodeAt(0) & 31) << 10) | ((name.charCodeAt(1) & 31) << 5) | (name.charCodeAt(2) & 31);
}

export function nmeaName(type: number): string {
  return String.fromCharCode(64 + (type >> 10), 64 + ((type >> 5) & 31), 64 + (type & 31));
}
