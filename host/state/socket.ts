// The sockets of a state folder. Whoever connects to the status socket gets one line of JSON.
import { createHash } from "node:crypto";
import { closeSync, openSync, statSync } from "node:fs";
import { connect } from "node:net";
import { join, resolve } from "node:path";

export const STATUS_SOCKET = "status.sock";
/** Takes a command as one line, and answers with one line of JSON. */
export const CONTROL_SOCKET = "control.sock";
/** `sun_path` holds 108 bytes on Linux and 104 on the BSDs, and a longer path is cut short without a word. */
const LONGEST_PATH_BYTES = 100;
const LARGEST_ANSWER = 1 << 20;

export interface SocketAddress {
  path: string;
  /** Call once the socket is closed. */
  release(): void;
}

/** A path to the folder's socket that is short enough, however deep the folder lies. */
export function socketAddress(folder: string, name: string): SocketAddress {
  const path = join(folder, name);
  if (Buffer.byteLength(path) <= LONGEST_PATH_BYTES) return { path, release: () => {} };
  if (process.platform !== "linux") throw new Error("the folder's path is too long for a socket");
  const descriptor = openSync(folder, "r");
  return { path: `/proc/self/fd/${descriptor}/${name}`, release: () => closeSync(descriptor) };
}

/** Linux's abstract names are taken atomically, and need no writable disk. A folder that is absent goes by its path. */
export function lockAddress(folder: string): string {
  try {
    const { dev, ino } = statSync(folder, { bigint: true });
    return `\0tecsonde-${dev}-${ino}`;
  } catch {
    return `\0tecsonde-${createHash("sha256").update(resolve(folder)).digest("hex")}`;
  }
}

/** Rejects with a system error's code, which is ETIMEDOUT for an owner that hangs. */
export async function askSocket(path: string, timeoutMs: number, command?: string): Promise<string> {
  const socket = connect(path).setEncoding("utf8");
  const timer = setTimeout(
    () => socket.destroy(Object.assign(new Error("no answer"), { code: "ETIMEDOUT" })),
    timeoutMs,
  );
  try {
    if (command) socket.write(`${command}\n`);
    let answer = "";
    for await (const text of socket) {
      answer += text;
      if (answer.length > LARGEST_ANSWER) break;
    }
    return answer;
  } finally {
    clearTimeout(timer);
  }
}

/** The status that the folder's owner gives, or its answer to a command. */
export async function askOwner(folder: string, timeoutMs: number, command?: string): Promise<string> {
  const address = socketAddress(folder, command ? CONTROL_SOCKET : STATUS_SOCKET);
  return askSocket(address.path, timeoutMs, command).finally(address.release);
}
