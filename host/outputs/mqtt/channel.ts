// Publishing at QoS 1 over one connection, within the broker's window.
import type { MqttClient } from "mqtt";
import type { Channel } from "./outbox.js";

const WINDOW = 20;

export class ClientChannel implements Channel {
  /** When the broker last answered, or was first given something to answer. */
  private heardAt = 0;
  private inFlight = 0;
  private readonly window: number;
  private closed = false;

  /** `onAnswer` follows each message's own `done`. */
  constructor(
    private readonly client: MqttClient,
    private readonly onAnswer: (topic: string, refusal?: string) => void,
  ) {
    // MQTT.js leaves the Receive Maximum (MQTT 5.0 section 4.9) to its user.
    this.window = Math.min(WINDOW, client.serverProperties?.receiveMaximum ?? WINDOW);
  }

  get room(): number {
    return this.window - this.inFlight;
  }

  get idle(): boolean {
    return this.inFlight === 0;
  }

  get unansweredMs(): number {
    return this.idle ? 0 : performance.now() - this.heardAt;
  }

  publish(topic: string, payload: string | Buffer, done?: (refusal?: string) => void, retain = false): void {
    if (this.inFlight++ === 0) this.heardAt = performance.now();
    // A broker need not retain anything (MQTT 5.0 section 3.2.2.3.5).
    const mayRetain = this.client.serverProperties?.retainAvailable !== false;
    this.client.publish(topic, payload, { qos: 1, retain: retain && mayRetain }, (error) => {
      // MQTT.js also fails the messages of a connection that it is closing, which is no refusal.
      if (this.closed || (error && this.client.stream.destroyed)) return;
      this.inFlight--;
      this.heardAt = performance.now();
      const refusal = error?.message.replace(/^Publish \w+: /, "");
      done?.(refusal);
      this.onAnswer(topic, refusal);
    });
  }

  /** Answers that still come are ignored. */
  close(): void {
    this.closed = true;
  }
}
