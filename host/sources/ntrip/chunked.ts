const LONGEST_SIZE_LINE = 1024;
const LINE_FEED = 0x0a;

export const BROKEN_CHUNKS = "the caster's chunked transfer is broken";

/** Undoes HTTP's chunked transfer coding (RFC 9112, section 7.1) as the bytes come, holding no data back. */
export class ChunkedReader {
  private line = "";
  private remaining = 0;

  constructor(private readonly onData: (data: Buffer) => void) {}

  /** Returns the cause if the stream has ended or is broken. */
  push(bytes: Buffer): string | undefined {
    for (let at = 0; at < bytes.length; ) {
      if (this.remaining > 0) {
        const data = bytes.subarray(at, at + this.remaining);
        this.remaining -= data.length;
        at += data.length;
        this.onData(data);
      } else {
        const cause = this.takeSizeByte(bytes[at++]);
        if (cause) return cause;
      }
    }
    return undefined;
  }

  private takeSizeByte(byte: number): string | undefined {
    if (byte !== LINE_FEED && this.line.length < LONGEST_SIZE_LINE) {
      this.line += String.fromCharCode(byte);
      return undefined;
    }
    const line = this.line.trim();
    this.line = "";
    // The line end that closes the chunk before.
    if (line === "" && byte === LINE_FEED) return undefined;
    const size = /^([0-9a-f]{1,8})\s*(;|$)/i.exec(line)?.[1];
    if (size === undefined || byte !== LINE_FEED) return BROKEN_CHUNKS;
    this.remaining = Number.parseInt(size, 16);
    return this.remaining === 0 ? "the caster ended the stream" : undefined;
  }
}
