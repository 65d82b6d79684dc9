/** What a live source of bytes says to its owner. */
export interface SourceListener {
  /** The chunk may be overwritten once this returns. */
  onBytes(chunk: Uint8Array): void;
  /** The link is up, for the first time or again. `description` holds no secret. */
  onFound(description: string): void;
  /** The link is down or was never up, and the source keeps trying. Said once for each new cause. */
  onLost(cause: string): void;
  /** The link works but something needs attention, such as a refused setting or a baud rate that is too low. */
  onWarning(message: string): void;
}

/** Connects, and reconnects for as long as it takes, until it is closed. */
export interface LiveSource {
  start(listener: SourceListener): void;
  close(): Promise<void>;
}
