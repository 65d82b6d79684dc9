// One network connection, with its failures put into words.
import type { Socket } from "node:net";
import { codeOf, messageOf } from "../model/errors.js";
import type { SilenceWatch } from "./silence.js";

const CAUSES: Record<string, string> = {
  ECONNREFUSED: "nothing listens there; check the host and the port",
  ECONNRESET: "the connection was reset",
  ENOTFOUND: "no host has this name",
  EAI_AGAIN: "the name cannot be looked up; is the network up?",
  ENETUNREACH: "the network is unreachable",
  EHOSTUNREACH: "the host is unreachable",
  ETIMEDOUT: "the connection timed out",
  ERR_TLS_CERT_ALTNAME_INVALID: "its certificate is for another host name",
  CERT_NOT_YET_VALID: "its certificate is not yet valid; is this computer's clock set?",
  CERT_HAS_EXPIRED: "its certificate has expired",
  ERR_SSL_WRONG_VERSION_NUMBER: "this port does not speak TLS",
};

function explain(error: unknown): string {
  const code = codeOf(error) ?? "";
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) {
    return "its certificate is not trusted; give the private CA's certificate with --source-ca";
  }
  return CAUSES[code] ?? (messageOf(error) || code);
}

export interface SocketReader {
  /** Names the peer in messages. */
  name: string;
  silence: SilenceWatch;
  /** Returns the cause if the connection must end. */
  onData(chunk: Buffer): string | undefined;
  /** The cause to give when the peer closes. */
  onEnd?(): string | undefined;
}

/** Reads until the connection ends, and rejects with the cause. Only the reader knows what counts as being heard. */
export function readSocket(socket: Socket, reader: SocketReader, stop: AbortSignal): Promise<never> {
  return new Promise((_, reject) => {
    const end = (cause: string): void => {
      stop.removeEventListener("abort", onStop);
      reader.silence.stop();
      socket.destroy();
      reject(new Error(`${reader.name}: ${cause}`));
    };
    const onStop = (): void => end("stopped");
    stop.addEventListener("abort", onStop);
    reader.silence.start(() => end(socket.connecting ? "no answer" : "connected, but no data is coming"));
    socket.on("error", (error) => end(explain(error)));
    socket.on("end", () => end(reader.onEnd?.() ?? "the other side closed the connection"));
    socket.on("data", (chunk) => {
      const cause = reader.onData(chunk);
      if (cause !== undefined) end(cause);
    });
    if (stop.aborted) onStop();
  });
}
