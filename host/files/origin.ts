// Where an input's bytes come from: a file, which can be read again, or a pipe, which cannot.
import { closeSync, constants, createReadStream, fstatSync, openSync, readSync, statSync } from "node:fs";
import type { Readable } from "node:stream";
import { codeOf, InputError, messageOf } from "../model/errors.js";
import type { Chunks } from "./chunk-reader.js";

export interface Origin {
  readonly name: string;
  /** Only a file has one. */
  readonly size?: number;
  read(): Chunks;
  /** Ends a read that is waiting for a pipe. */
  abort(): void;
}

/** Enough to recognise a file, which is all that the first reading does. */
const FIRST_CHUNK_BYTES = 4096;
const CHUNK_BYTES = 256 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EACCES: "permission denied",
};

function unreadable(name: string, error: unknown): InputError {
  return new InputError(`cannot read ${name}: ${CAUSES[codeOf(error) ?? ""] ?? messageOf(error)}`);
}

export async function originOf(path: string): Promise<Origin> {
  const name = path === "-" ? "standard input" : path;
  try {
    const stats = path === "-" ? fstatSync(0) : statSync(path);
    if (stats.isDirectory()) throw new Error("it is a directory; name the files in it");
    if (path === "-") return pipeOrigin(name, process.stdin);
    if (stats.isFile()) return fileOrigin(name, path, 0, stats.size);
    return pipeOrigin(name, stats.isFIFO() ? await openFifo(path) : createReadStream(path));
  } catch (error) {
    throw unreadable(name, error);
  }
}

/** A file stream would wait in the thread pool, and keep the process from ending while the writer is silent. */
async function openFifo(path: string): Promise<Readable> {
  const { Socket } = await import("node:net");
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), readable: true, writable: false });
}

export function fileOrigin(name: string, path: string, start: number, size: number): Origin {
  return { name, size, read: () => readFile(name, path, start, start + size), abort() {} };
}

/** A blocking read of a file costs less than a round trip through the thread pool. */
async function* readFile(name: string, path: string, start: number, end: number): Chunks {
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    for (let position = start; ; ) {
      const wanted = Math.min(position === start ? FIRST_CHUNK_BYTES : CHUNK_BYTES, end - position);
      const count = readSync(descriptor, buffer, 0, wanted, position);
      if (count === 0) return;
      position += count;
      yield buffer.subarray(0, count);
      // Signals, timers and sockets get their turn.
      await new Promise(setImmediate);
    }
  } catch (error) {
    throw unreadable(name, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function pipeOrigin(name: string, stream: Readable): Origin {
  return {
    name,
    async *read() {
      try {
        yield* stream;
      } catch (error) {
        if (codeOf(error) !== "ERR_STREAM_PREMATURE_CLOSE") throw unreadable(name, error);
      }
    },
    abort: () => stream.destroy(),
  };
}
