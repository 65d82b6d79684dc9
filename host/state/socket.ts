// The status socket of a state folder: whoever connects gets one line of JSON.
import { closeSync, openSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";

const SOCKET_NAME = "status.sock";
/** `sun_path` holds 108 bytes on Linux and 104 on the BSDs, and a longer path is cut short without a word. */
const LONGEST_PATH_BYTES = 100;
const LARGEST_ANSWER = 1 << 20;

export interface SocketAddress {
  path: string;
  /** Call once the socket is closed. */
  release(): void;
}

/** A path to the folder's socket that is short enough, however deep the folder lies. */
export function socketAddress(folder: string): SocketAddress {
  const path = join(folder, SOCKET_NAME);
  if (Buffer.byteLength(path) <= LONGEST_PATH_BYTES) return { path, release: () => {} };
  if (process.platform !== "linux") throw new Error("the folder's path is too long for a socket");
  const descriptor = openSync(folder, "r");
  return { path: `/proc/self/fd/${descriptor}/${SOCKET_NAME}`, release: () => closeSync(descriptor) };
}

/** What the folder's owner says. Rejects with a system error's code, which is ETIMEDOUT for an owner that hangs. */
export async function askOwner(folder: string, timeoutMs: number): Promise<string> {
  const address = socketAddress(folder);
  const socket = connect(address.path).setEncoding("utf8");
  const timer = setTimeout(
    () => socket.destroy(Object.assign(new Error("no answer"), { code: "ETIMEDOUT" })),
    timeoutMs,
  );
  try {
    let answer = "";
    for await (const text of socket) {
      answer += text;
      if (answer.length > LARGEST_ANSWER) break;
    }
    return answer;
  } finally {
    clearTimeout(timer);
    address.release();
  }
}
