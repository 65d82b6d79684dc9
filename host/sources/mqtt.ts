// Another station's receiver, heard through its `raw` topic.
import type { MqttClient } from "mqtt";
import { type BrokerAddress, type BrokerCredentials, brokerAddress } from "../broker/address.js";
import { BrokerConnection } from "../broker/connection.js";
import { orbitsTopic } from "../broker/topics.js";
import { UsageError } from "../model/errors.js";
import type { LiveSource, SourceListener } from "../model/source.js";

/** The path is the topic. For a WebSocket, what comes before the prefix is the broker's own path. */
function splitTopic(address: BrokerAddress, prefix: string): [address: BrokerAddress, topic: string] {
  const { path, options } = address;
  const overWebSocket = options.path !== undefined;
  const start = overWebSocket ? Math.max(`/${path}`.indexOf(`/${prefix}/`), 0) : 0;
  const topic = path.slice(start).replace(/\/$/, "");
  if (topic === "" || /[+#\p{Cc}]/u.test(topic)) {
    throw new UsageError(`an MQTT source names one station's topic, as in ${address.description}/${prefix}/NAME/raw`);
  }
  const brokerPath = overWebSocket ? encodeURI(`/${path.slice(0, Math.max(start - 1, 0))}`) : undefined;
  return [{ ...address, options: { ...options, path: brokerPath } }, topic];
}

export class MqttSource implements LiveSource {
  private readonly address: BrokerAddress;
  private readonly topic: string;
  private connection?: BrokerConnection;
  private lastCause?: string;

  /** `url` is like `mqtt://host/tecsonde/NAME/raw`. Throws a UsageError for a wrong one. */
  constructor(url: string, settings: BrokerCredentials & { mqttPrefix?: string } = {}) {
    [this.address, this.topic] = splitTopic(brokerAddress(url, settings), settings.mqttPrefix ?? "tecsonde");
  }

  start(listener: SourceListener): void {
    this.connection = new BrokerConnection(
      this.address,
      {},
      {
        onUp: (client) => this.subscribe(client, listener),
        onDown: ({ cause }) => {
          if (cause !== this.lastCause) listener.onLost(`no connection to ${this.address.description}: ${cause}`);
          this.lastCause = cause;
        },
      },
    );
  }

  async close(): Promise<void> {
    await this.connection?.close();
  }

  private subscribe(client: MqttClient, listener: SourceListener): void {
    let orbits: Buffer | undefined;
    client.on("message", (topic, payload, packet) => {
      if (client.disconnecting) return;
      if (topic !== this.topic) {
        // Updates only repeat what the stream itself has brought.
        if (packet.retain) orbits = payload;
        return;
      }
      listener.onBytes(payload);
      // Orbits follow the first epoch, which tells the decoder the week that they belong to.
      if (orbits) listener.onBytes(orbits);
      orbits = undefined;
    });
    client.subscribe([orbitsTopic(this.topic), this.topic], { qos: 1 }, (_error, _granted, answer) => {
      if (!answer) return;
      // A broker may grant the stream and deny the orbits.
      if (Number(answer.granted[1]) >= 0x80) this.connection?.drop(`it refuses a subscription to ${this.topic}`);
      else {
        this.lastCause = undefined;
        listener.onFound(`${this.address.description}/${this.topic}`);
      }
    });
  }
}
