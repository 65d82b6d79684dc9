// What a SOURCE means: a serial device, a TCP port or an NTRIP mount point.
import { UsageError } from "../model/errors.js";
import { unescaped } from "../text/percent.js";

export interface Endpoint {
  host: string;
  port: number;
}

export interface NtripAddress extends Endpoint {
  kind: "ntrip";
  tls: boolean;
  mount: string;
  /** `user:password`. */
  credentials?: string;
}

export type Address = { kind: "serial"; path: string } | ({ kind: "tcp" } & Endpoint) | NtripAddress;

const FORMS = "a serial device, tcp://host:port, or ntrip://user:password@host:port/mount (ntrips:// for TLS)";
/** The ports that IANA and custom give to NTRIP. */
const NTRIP_PORT = 2101;
const NTRIPS_PORT = 443;

/** The text itself is never quoted: a mistyped URL may hold a password that no pattern would find. */
function refuse(fault: string): never {
  throw new UsageError(`must be ${FORMS}; ${fault}.`);
}

/** Throws a UsageError whose message follows the setting's name, as in "SOURCE must be ...". */
export function parseAddress(text: string): Address {
  const [, written, rest] = /^([a-z][a-z0-9+.-]*):\/\/(.*)$/is.exec(text) ?? [];
  if (written === undefined) {
    if (text === "" || /\p{Cc}/u.test(text)) refuse("this one is empty or has control characters");
    if (/^[^/]*(@|:\d+(\/|$))|^(tcp|ntrips?):/i.test(text)) refuse("this one lacks its tcp:// or ntrip://");
    return { kind: "serial", path: text };
  }
  const scheme = written.toLowerCase();
  if (!["tcp", "ntrip", "ntrips"].includes(scheme)) refuse(`${scheme}:// is none of these`);
  // Split by hand, so that a password may hold / ? # and @ as the caster's operator wrote them.
  const at = rest.lastIndexOf("@");
  const bare = `${scheme}://${rest.slice(at + 1)}`;
  const url = URL.canParse(bare) ? new URL(bare) : undefined;
  if (!url?.hostname || url.port === "0") refuse("its host or port is not valid");
  const host = url.hostname.replace(/^\[|\]$/g, "");
  if (scheme === "tcp") return url.port ? { kind: "tcp", host, port: Number(url.port) } : refuse("its port is missing");
  const tls = scheme === "ntrips";
  const login = unescaped(rest.slice(0, Math.max(at, 0)));
  return {
    kind: "ntrip",
    tls,
    host,
    port: Number(url.port) || (tls ? NTRIPS_PORT : NTRIP_PORT),
    mount: url.pathname.replace(/^\/|\/$/g, ""),
    credentials: login === "" ? undefined : login.includes(":") ? login : `${login}:`,
  };
}

export function endpointText({ host, port }: Endpoint): string {
  return `${host.includes(":") ? `[${host}]` : host}:${port}`;
}
