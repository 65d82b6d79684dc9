// Why a broker could not be reached, in words that say what to do.
import { messageOf } from "../model/errors.js";

export interface Failure {
  cause: string;
  /** Trying again is unlikely to help until someone changes a setting. */
  refused: boolean;
  /** The broker may speak only MQTT 3.1.1. */
  tryOlderProtocol?: boolean;
  /** The broker takes no retained message, and so no retained will. */
  retainsNothing?: boolean;
}

const UNREACHABLE: Record<string, string> = {
  ECONNREFUSED: "nothing listens there; check the host and port, and that the broker runs",
  ENOTFOUND: "the host name is unknown; check its spelling",
  EAI_AGAIN: "the host name cannot be looked up; check the network",
  ENETUNREACH: "the network is unreachable",
  EHOSTUNREACH: "the host is unreachable",
  ETIMEDOUT: "it does not answer",
  CERT_NOT_YET_VALID: "its certificate is not valid yet; check this machine's clock",
  CERT_HAS_EXPIRED: "its certificate has expired, or this machine's clock is wrong",
};

/** CONNACK codes: MQTT 3.1.1 section 3.2.2.3 below 128, MQTT 5.0 section 3.2.2.2 from there on. */
const WRONG_PROTOCOL = [1, 132];
const WRONG_LOGIN = [4, 5, 134, 135];
const BUSY = [3, 136, 137, 151, 159];
const MALFORMED = 129;
const SESSION_TAKEN_OVER = 142;
const RETAIN_NOT_SUPPORTED = 154;

function connackFailure(code: number, message: string): Failure {
  if (WRONG_LOGIN.includes(code)) {
    return { cause: "it refused the login; check the user name and password", refused: true };
  }
  if (code === MALFORMED) {
    return { cause: "its answer is not MQTT; check the port and scheme", refused: false, tryOlderProtocol: true };
  }
  return {
    cause: message.toLowerCase(),
    refused: !BUSY.includes(code),
    tryOlderProtocol: WRONG_PROTOCOL.includes(code),
    retainsNothing: code === RETAIN_NOT_SUPPORTED,
  };
}

function tlsAdvice(code: string, message: string): string | undefined {
  if (/ALTNAME/.test(code)) return "its certificate is for another host name; use the name that it carries";
  if (/SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY)/.test(code)) {
    return "its certificate is not signed by a known authority; give that authority's certificate with --mqtt-ca";
  }
  const reason = /:SSL routines:[^:]*:([^:]+)/.exec(message)?.[1];
  if (reason === undefined) return undefined;
  if (/certificate|unknown ca/.test(reason))
    return "it wants a valid client certificate; check --mqtt-cert and --mqtt-key";
  return /wrong version/.test(reason)
    ? "it does not speak TLS on this port; check the port and scheme"
    : `TLS failed: ${reason}`;
}

/** `error` is the first one of a connection that has ended, if it had any. */
export function explainFailure(error: Error | undefined, wasConnected: boolean): Failure {
  const code = error && "code" in error ? error.code : undefined;
  if (error && typeof code === "number") return connackFailure(code, error.message);
  if (typeof code === "string" && code in UNREACHABLE) return { cause: UNREACHABLE[code], refused: false };
  const advice = tlsAdvice(`${code}`, error?.message ?? "");
  if (advice) return { cause: advice, refused: true };
  if (/timeout/.test(error?.message ?? "")) return { cause: UNREACHABLE.ETIMEDOUT, refused: false };
  if (error && code !== "ECONNRESET" && code !== "EPIPE") return { cause: messageOf(error).trim(), refused: false };
  if (wasConnected) return { cause: "the connection was closed", refused: false };
  const cause = "it hung up without an answer; check the port, and whether it wants TLS or a client certificate";
  return { cause, refused: false, tryOlderProtocol: true };
}

/** A DISCONNECT from the broker: MQTT 5.0 section 3.14.2.1. */
export function dismissal(reasonCode = 0): Error {
  return new Error(
    reasonCode === SESSION_TAKEN_OVER
      ? "another client took its place; if two stations share a name, give each its own with --station"
      : `it ended the connection (MQTT reason code ${reasonCode})`,
  );
}
