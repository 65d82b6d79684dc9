// One connection to a broker, made again for as long as it takes. Each attempt gets a new MQTT.js client, so that
// its unbounded offline queue never holds anything and nothing is resent behind the owner's back.
import { randomBytes } from "node:crypto";
import mqtt, { type IClientOptions, type MqttClient } from "mqtt";
import { allowSlowLinks } from "../platform/dialing.js";
import type { BrokerAddress } from "./address.js";
import { dismissal, explainFailure, type Failure } from "./failures.js";

export interface ConnectionListener {
  /** The client is good until the next `onDown`. */
  onUp(client: MqttClient): void;
  /** The connection ended, or an attempt failed. */
  onDown(failure: Failure): void;
}

export type Identity = Pick<IClientOptions, "clientId" | "will">;

const KEEPALIVE_S = 30;
const CONNECT_TIMEOUT_MS = 15_000;
const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 5_000;
/** A refusal comes after a TLS handshake, which costs kilobytes on a metered link. */
const LONGEST_RETRY_AFTER_REFUSAL_MS = 30_000;
/** A connection that ends sooner does not shorten the wait, so a broker that keeps hanging up is not hammered. */
const STEADY_MS = 5_000;
const GOODBYE_MS = 500;

/** 23 letters and digits, which every broker must accept (MQTT 5.0 section 3.1.3.1). */
export function clientId(hexDigits: string = randomBytes(8).toString("hex")): string {
  return `tecsonde${hexDigits}`.slice(0, 23);
}

export class BrokerConnection {
  private client?: MqttClient;
  private retry?: NodeJS.Timeout;
  private retryMs = FIRST_RETRY_MS;

  constructor(
    private readonly address: BrokerAddress,
    private readonly identity: Identity,
    private readonly listener: ConnectionListener,
  ) {
    allowSlowLinks();
    this.attempt(5);
  }

  /** Gives up a connection that is of no use, and makes another. */
  drop(cause: string): void {
    this.client?.emit("error", new Error(cause));
  }

  /** A clean goodbye withdraws the will. Without one the broker publishes it. */
  async close(clean = true): Promise<void> {
    clearTimeout(this.retry);
    const client = this.client;
    this.client = undefined;
    if (clean && client?.connected) {
      await new Promise<void>((resolve) => {
        setTimeout(resolve, GOODBYE_MS).unref();
        client.end(false, () => resolve());
      });
    }
    client?.stream.destroy();
  }

  /** Version 5 comes first: under 3.1.1 a broker acknowledges even the messages that it refuses. */
  private attempt(protocolVersion: 4 | 5, will = this.identity.will): void {
    const client = mqtt.connect({
      clientId: clientId(),
      ...this.address.options,
      ...this.identity,
      will,
      protocolVersion,
      keepalive: KEEPALIVE_S,
      connectTimeout: CONNECT_TIMEOUT_MS,
      reconnectPeriod: 0,
      // The cache is 65,536 buffers.
      writeCache: false,
      log: () => {},
    });
    this.client = client;
    let connectedAt: number | undefined;
    const end = (error?: Error) => {
      if (this.client !== client) return;
      this.client = undefined;
      client.stream.destroy();
      const wasConnected = connectedAt !== undefined;
      if (performance.now() - (connectedAt ?? Number.NaN) > STEADY_MS) this.retryMs = FIRST_RETRY_MS;
      const failure = explainFailure(error, wasConnected);
      if (failure.tryOlderProtocol && protocolVersion === 5 && !wasConnected) this.attempt(4);
      else if (failure.retainsNothing && will?.retain) this.attempt(protocolVersion, { ...will, retain: false });
      else this.fail(failure);
    };
    client.on("connect", () => {
      if (this.client !== client) return;
      connectedAt = performance.now();
      this.listener.onUp(client);
    });
    client.on("error", end);
    // MQTT.js passes on only those errors of its stream that have a code.
    client.stream.on("error", end);
    client.on("disconnect", (packet) => end(dismissal(packet.reasonCode)));
    client.on("close", () => end());
  }

  private fail(failure: Failure): void {
    this.retryMs = Math.min(this.retryMs, failure.refused ? LONGEST_RETRY_AFTER_REFUSAL_MS : LONGEST_RETRY_MS);
    // The jitter keeps the stations of a restarted broker from returning all at once.
    this.retry = setTimeout(() => this.attempt(5), this.retryMs * (0.75 + Math.random() / 4));
    this.retryMs *= 2;
    this.listener.onDown(failure);
  }
}
