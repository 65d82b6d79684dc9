// `run --http`: the page, what it asks for, and metrics. Nothing here changes the station.
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, isIP } from "node:net";
import { pipeline } from "node:stream/promises";
import { codeOf, InputError, messageOf } from "../model/errors.js";
import type { BatchSink } from "../records/batch.js";
import type { StationStatus } from "../records/status.js";
import type { Frame } from "./frames.js";
import { pageHtml } from "./html.js";
import { LiveFeed } from "./live-feed.js";

export interface WebOptions {
  host: string;
  /** 0 takes any free one. */
  port: number;
  status(): StationStatus;
}

export interface Web extends BatchSink {
  url: string;
  close(): Promise<void>;
}

export const MOST_CONNECTIONS = 32;
const MOST_REQUESTS_PER_CONNECTION = 100;
/** For a request to arrive whole, and for a connection on which nothing moves. */
const TIMEOUT_MS = 10_000;
const FRAMES_PER_CHUNK = 32;
const TEXT = "text/plain; charset=utf-8";
const HEADERS = { "Cache-Control": "no-store", "X-Content-Type-Options": "nosniff" };
const LISTEN_PROBLEMS: Record<string, string> = {
  EADDRINUSE: "another program has that port; choose another with --http",
  EACCES: "a port below 1024 needs privileges; choose a higher one with --http",
  EADDRNOTAVAIL: "this computer has no such address; 0.0.0.0 stands for all that it has",
};

/** Made as the reader takes them, so a slow one holds no copy of the day. */
function* chunksOf(frames: Iterable<Frame>): Generator<Buffer> {
  const parts: Uint8Array[] = [];
  for (const { bytes } of frames) if (parts.push(bytes) === FRAMES_PER_CHUNK) yield Buffer.concat(parts.splice(0));
  yield Buffer.concat(parts);
}

/** A web site can point its own name at loopback, and so have a visitor's browser read the page (DNS rebinding). */
function namesThisComputer(hostHeader = "localhost"): boolean {
  const name = hostHeader.replace(/:\d*$/, "").replace(/^\[(.*)\]$/, "$1");
  return isIP(name) !== 0 || /(^|\.)localhost$/i.test(name);
}

export async function startWeb({ host, port, status }: WebOptions): Promise<Web> {
  const feed = new LiveFeed();
  const page = Buffer.from(pageHtml());
  let isLoopback = true;

  async function answer({ method, url = "", headers }: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const send = (code: number, type: string, body: string | Buffer, more = {}): unknown =>
      response.writeHead(code, { ...HEADERS, ...more, "Content-Type": type }).end(body);
    const [path, query] = url.split("?");
    if (method !== "GET" && method !== "HEAD")
      return send(405, TEXT, "The page is read-only.\n", { Allow: "GET, HEAD" });
    if (isLoopback && !namesThisComputer(headers.host))
      return send(403, TEXT, "Ask for localhost, or give --http a host. A proxy must send Host: localhost.\n");
    if (path === "/") return send(200, "text/html; charset=utf-8", page);
    if (path === "/state") return send(200, "application/json", JSON.stringify(feed.state(status())));
    if (path === "/curves") {
      const after = Number(new URLSearchParams(query).get("after")) || 0;
      response.writeHead(200, { ...HEADERS, "Content-Type": "application/octet-stream" });
      return pipeline(chunksOf(feed.recording.framesAfter(after)), response);
    }
    if (path !== "/metrics") return send(404, TEXT, "There are / and /metrics.\n");
    const { type, text } = await (await import("./metrics.js")).metricsText(status());
    return send(200, type, text);
  }

  const limits = { headersTimeout: TIMEOUT_MS, requestTimeout: TIMEOUT_MS, connectionsCheckingInterval: TIMEOUT_MS };
  const server = createServer(limits, (request, response) => {
    // No request may end the station.
    answer(request, response).catch((error) =>
      response.headersSent
        ? response.destroy()
        : response.writeHead(500, { "Content-Type": TEXT }).end(messageOf(error)),
    );
  });
  server.maxConnections = MOST_CONNECTIONS;
  server.maxRequestsPerSocket = MOST_REQUESTS_PER_CONNECTION;
  server.timeout = TIMEOUT_MS;
  const shownHost = isIP(host) === 6 ? `[${host}]` : host;
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const cause = LISTEN_PROBLEMS[codeOf(error) ?? ""] ?? messageOf(error);
    throw new InputError(`cannot serve the page at ${shownHost}:${port}: ${cause}`);
  }
  // A connection that could not be accepted is the caller's to repeat.
  server.on("error", () => {});
  const bound = server.address() as AddressInfo;
  isLoopback = /^(127\.|::1$)/.test(bound.address);
  return {
    url: `http://${shownHost}:${bound.port}/`,
    write: (batch) => feed.write(batch),
    async close(): Promise<void> {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}
