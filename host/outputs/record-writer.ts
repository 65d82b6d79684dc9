import { once } from "node:events";
import type { Writable } from "node:stream";
import type { BatchSink } from "../records/batch.js";

export interface RecordWriter extends BatchSink {
  /** Waits until the reader can take more. */
  ready(): Promise<void>;
  /** Waits until everything has left the process. */
  finish(): Promise<void>;
}

/** What a file says of its origin, where its format has room. */
export interface Provenance {
  station: string;
  position?: { latitudeDeg: number; longitudeDeg: number; heightM: number };
  /** The first file of measurements. */
  input: string;
  version: string;
  /** The `replay` command that gives these records, without its files. */
  options: string;
}

export async function drained(output: Writable): Promise<void> {
  if (output.writableNeedDrain) await once(output, "drain");
}

export function written(output: Writable, bytes: Uint8Array | string): Promise<void> {
  return new Promise((resolve, reject) => output.write(bytes, (error) => (error ? reject(error) : resolve())));
}
