// A broker's URL and credentials, checked and turned into what MQTT.js takes.
import { readFileSync } from "node:fs";
import { createSecureContext } from "node:tls";
import type { IClientOptions } from "mqtt";
import { messageOf, UsageError } from "../model/errors.js";
import { unescaped } from "../text/percent.js";

/** Named as in the settings. The last three are paths of PEM files. */
export interface BrokerCredentials {
  mqttUsername?: string;
  mqttPassword?: string;
  mqttCa?: string;
  mqttCert?: string;
  mqttKey?: string;
}

export interface BrokerAddress {
  /** Scheme, host and port: no secret. */
  description: string;
  /** What follows the host, without its first slash. */
  path: string;
  options: IClientOptions;
}

const DEFAULT_PORTS = { mqtt: 1883, mqtts: 8883, ws: 80, wss: 443 };
/** MQTT 5.0 sections 1.5.4 and 1.5.6. */
const LONGEST_FIELD_BYTES = 65535;

function readPem(path: string | undefined, flag: string): string | undefined {
  if (path === undefined) return undefined;
  const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  if (!text.includes("-----BEGIN ")) throw new UsageError(`${flag}: ${path} is not PEM, which begins with -----BEGIN`);
  return text;
}

function tlsOptions(credentials: BrokerCredentials, secure: boolean): Pick<IClientOptions, "ca" | "cert" | "key"> {
  if (!(credentials.mqttCa || credentials.mqttCert || credentials.mqttKey)) return {};
  if (!secure) throw new UsageError("MQTT certificates are set but the URL has no TLS: use mqtts:// or wss://");
  const options = {
    ca: readPem(credentials.mqttCa, "--mqtt-ca"),
    cert: readPem(credentials.mqttCert, "--mqtt-cert"),
    key: readPem(credentials.mqttKey, "--mqtt-key"),
  };
  try {
    createSecureContext(options);
  } catch (error) {
    throw new UsageError(
      `the MQTT client certificate and key cannot be used (${messageOf(error)}): they must match, and the key must have no passphrase`,
    );
  }
  return options;
}

function login(url: URL, credentials: BrokerCredentials): Pick<IClientOptions, "username" | "password"> {
  const username = unescaped(url.username) || credentials.mqttUsername;
  const password = unescaped(url.password) || credentials.mqttPassword;
  if (password && !username) throw new UsageError("an MQTT password is set but no user name: give --mqtt-username");
  if ([username, password].some((field) => Buffer.byteLength(field ?? "") > LONGEST_FIELD_BYTES)) {
    throw new UsageError(`an MQTT user name or password can hold ${LONGEST_FIELD_BYTES} bytes at most`);
  }
  return { username, password: password || undefined };
}

/** Credentials in the URL come before the others. */
export function brokerAddress(text: string, credentials: BrokerCredentials = {}): BrokerAddress {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const scheme = url?.protocol.slice(0, -1) ?? "";
  // An @ after the host shows that a slash in the password was taken for the end of the host.
  if (!url?.hostname || url.hash || /@/.test(url.pathname + url.search) || !Object.hasOwn(DEFAULT_PORTS, scheme)) {
    // The text is not repeated: a password in a malformed URL cannot be told from the rest.
    throw new UsageError(
      "the broker's URL must look like mqtt://HOST[:PORT], with mqtt, mqtts, ws or wss; " +
        "in a password, write / as %2F, # as %23 and ? as %3F; in a topic, write @ as %40",
    );
  }
  const protocol = scheme as keyof typeof DEFAULT_PORTS;
  const port = Number(url.port) || DEFAULT_PORTS[protocol];
  const overWebSocket = protocol.startsWith("ws");
  return {
    description: `${protocol}://${url.hostname}:${port}`,
    path: unescaped(url.pathname.slice(1)),
    options: {
      protocol,
      // An IPv6 address keeps its brackets only inside a WebSocket's URL.
      host: overWebSocket ? url.hostname : url.hostname.replace(/^\[|\]$/g, ""),
      port,
      path: overWebSocket ? url.pathname + url.search : undefined,
      ...login(url, credentials),
      ...tlsOptions(credentials, protocol === "mqtts" || protocol === "wss"),
    },
  };
}
