// A caster's answer, in NTRIP 1 or 2. Node's HTTP client cannot read version 1, whose status lines are not HTTP.
import { BROKEN_CHUNKS, ChunkedReader } from "./chunked.js";

const LONGEST_HEAD_BYTES = 16_384;
/** This much of a source table is enough to name some mount points. */
const TABLE_BYTES = 65_536;
const MOUNTS_SHOWN = 8;
/** How a source table can begin. Some casters send one under a plain 200, with nothing in the header to mark it. */
const TABLE_STARTS = ["STR;", "CAS;", "NET;", "ENDSOURCETABLE"];
/** Empty lines, and the interim answers that may come before the real one (RFC 9110, section 15.2). */
const PRELUDE = /^(?:[\r\n]|HTTP\/\S+ 1\d\d.*\r?\n(?:.+\r?\n)*\r?\n)+/;

const LOGIN = "check the user name and the password in the URL";
const REFUSALS: Record<string, string> = {
  401: `the caster refused the login (401); ${LOGIN}`,
  403: "the caster forbids this account to use the mount point (403); ask its operator",
  404: "the caster has no such mount point (404), or its station is offline; leave the mount point out of the URL to list them",
};

type Reader = (bytes: Buffer) => string | undefined;

export class NtripResponse {
  /** Whether the answer shows that the caster speaks the version in which it was asked. */
  understood = false;
  private head = "";
  /** The body's first bytes, for as long as they might start a source table. */
  private opening?: string = "";
  private table?: string;
  private readBody?: Reader;

  constructor(
    private readonly mount: string,
    private readonly onData: (data: Buffer) => void,
  ) {}

  /** Returns the cause if no more data will come. */
  push(bytes: Buffer): string | undefined {
    if (this.readBody) return this.readBody(bytes);
    this.head = (this.head + bytes.toString("latin1")).replace(PRELUDE, "");
    const statusEnd = this.head.indexOf("\n");
    const status = (statusEnd < 0 ? this.head : this.head.slice(0, statusEnd)).trim();
    if (/^ERROR/.test(status) && statusEnd >= 0) return `the caster refused the request; ${LOGIN}, and the mount point`;
    if (!["ICY ", "HTTP/", "SOURCETABLE ", "ERROR"].some((word) => word.startsWith(status.slice(0, word.length)))) {
      return "this is no NTRIP caster; for a plain stream use tcp://, and for TLS ntrips://";
    }
    const length = headLength(this.head, status);
    if (length !== undefined) return this.begin(status, length);
    return this.head.length > LONGEST_HEAD_BYTES ? "the caster's answer has no end to its header" : undefined;
  }

  /** The cause to give when the caster closes the connection. */
  end(): string | undefined {
    if (this.table !== undefined) return this.explainTable(this.table);
    if (this.readBody || this.head.startsWith("ICY 200")) return undefined;
    if (this.head === "") return "the caster closed the connection without an answer; if it needs TLS, use ntrips://";
    // Some casters close after the status line of a refusal.
    return this.push(Buffer.from("\r\n\r\n"));
  }

  private begin(status: string, headBytes: number): string | undefined {
    const head = this.head.slice(0, headBytes);
    const header = (name: string): string => new RegExp(`^${name}:(.*)$`, "im").exec(head)?.[1].trim() ?? "";
    const code = /^\S+ +(\d{3})/.exec(status)?.[1] ?? "no status";
    this.understood = !["400", "501", "505"].includes(code);
    if (code.startsWith("3"))
      return `the caster redirects (${code}) to ${asSource(header("Location"))}; use that address`;
    if (code !== "200") return REFUSALS[code] ?? `the caster answered with an error (${code})`;

    const type = header("Content-Type").toLowerCase();
    if (status.startsWith("SOURCETABLE") || type.startsWith("gnss/sourcetable") || this.mount === "") this.table = "";
    else if (type.startsWith("text/html")) return "the answer is a web page; check the caster's port and mount point";
    const chunks = /chunked/i.test(header("Transfer-Encoding"))
      ? new ChunkedReader((data) => this.take(data))
      : undefined;
    this.readBody = (bytes) => {
      const cause = chunks?.push(bytes);
      if (!chunks && bytes.length > 0) this.take(bytes);
      // Version 1 has no chunks.
      if (cause === BROKEN_CHUNKS) this.understood = false;
      if (this.table === undefined) return cause;
      const complete = cause || this.table.length > TABLE_BYTES || this.table.includes("ENDSOURCETABLE");
      return complete ? this.explainTable(this.table) : undefined;
    };
    return this.readBody(Buffer.from(this.head.slice(headBytes), "latin1"));
  }

  private take(data: Buffer): void {
    if (this.table !== undefined) this.table += data.toString("latin1");
    else if (this.opening === undefined) this.onData(data);
    else {
      const text = this.opening + data.toString("latin1");
      this.opening = TABLE_STARTS.some((start) => start.startsWith(text)) ? text : undefined;
      if (TABLE_STARTS.some((start) => text.startsWith(start))) this.table = text;
      else if (this.opening === undefined) this.onData(Buffer.from(text, "latin1"));
    }
  }

  private explainTable(table: string): string {
    const mounts = [...table.matchAll(/^STR;([^;\r\n]{1,100});/gm)].map((match) => match[1]);
    const wanted = this.mount.toLowerCase().slice(0, 3);
    const alike = mounts.filter((mount) => mount.toLowerCase().startsWith(wanted));
    const shown = [...new Set([...alike, ...mounts])].slice(0, MOUNTS_SHOWN).join(", ") || "none";
    const fault = this.mount === "" ? "the URL names no mount point" : "the mount point is unknown or offline";
    return `${fault}, so the caster sent its source table. Its mount points${mounts.length > MOUNTS_SHOWN ? " include" : ":"} ${shown}`;
  }
}

/** A redirect's target as a source is written. A login or a token in it is left out. */
function asSource(location: string): string {
  const url = URL.canParse(location) ? new URL(location) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) return location.replace(/[^/]*@|\?.*/g, "").slice(0, 200);
  const [scheme, port] = url.protocol === "https:" ? ["ntrips", 443] : ["ntrip", 80];
  return `${scheme}://${url.hostname}:${url.port || port}${url.pathname}`.slice(0, 200);
}

function headLength(text: string, status: string): number | undefined {
  if (status.startsWith("ICY 200")) return icyHeadLength(text);
  // Version 1's other answers need not have an empty line, and some casters start the first frame without one.
  const end = (status.startsWith("HTTP/") ? /\n(\r?\n|(?=[$\xb5\xd3]))/ : /\n/).exec(text);
  return end ? end.index + end[0].length : undefined;
}

/** In version 1 the data follows "ICY 200 OK" at once, but many casters put header lines or an empty line between. */
function icyHeadLength(text: string): number | undefined {
  const head = /^ICY.*\r?\n(?:[A-Za-z][\w-]*:[ -~]*\r?\n)*(\r?\n)?/.exec(text);
  if (!head) return undefined;
  const mayGoOn = !head[1] && /^([A-Za-z][\w-]*(:[ -~]*)?)?\r?$/.test(text.slice(head[0].length));
  return mayGoOn ? undefined : head[0].length;
}
