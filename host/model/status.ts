// What a running station says of itself: the answer of its status socket (docs/troubleshooting.md).

export interface BrokerStatus {
  url: string;
  connected: boolean;
  problem?: string;
  /** Compressed, as it lies in the spool. */
  backlogBytes: number;
  droppedRecords: number;
}
