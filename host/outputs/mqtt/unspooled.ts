// Messages that are worth nothing later, and so are never spooled: retained values and the `raw` stream.
import type { ClientChannel } from "./channel.js";

const RAW_LIMIT_BYTES = 4 << 20;
/** A hub has long moved on by then. */
const RAW_LIFETIME_MS = 30_000;
/** Half the channel, so that records get through a link that is too slow for both. */
const RAW_WINDOW = 10;

interface RawMessage {
  topic: string;
  payload: Buffer;
  queuedAt: number;
}

export class Unspooled {
  private readonly retained = new Map<string, string | Buffer>();
  private readonly unsentTopics = new Set<string>();
  private readonly raw: RawMessage[] = [];
  private rawBytes = 0;
  private rawInFlight = 0;

  get empty(): boolean {
    return this.unsentTopics.size === 0 && this.raw.length === 0;
  }

  /** Only a topic's newest value is sent. An empty one clears the topic. */
  retain(topic: string, payload: string | Buffer): void {
    this.retained.set(topic, payload);
    this.unsentTopics.add(topic);
  }

  /** Forgets a value that was never sent. */
  withdraw(topic: string): void {
    this.retained.delete(topic);
    this.unsentTopics.delete(topic);
  }

  stream(topic: string, payload: Buffer): void {
    this.raw.push({ topic, payload, queuedAt: performance.now() });
    this.rawBytes += payload.length;
    this.expire();
  }

  /** A broker that restarted may have forgotten what it retained, and the will has replaced the status. */
  reconnected(): void {
    for (const topic of this.retained.keys()) this.unsentTopics.add(topic);
    this.rawInFlight = 0;
    this.expire();
  }

  pump(channel: ClientChannel): void {
    for (const topic of this.unsentTopics) {
      if (channel.room <= 0) return;
      const payload = this.retained.get(topic) ?? "";
      this.unsentTopics.delete(topic);
      const forget = () => {
        if (this.retained.get(topic) === "") this.retained.delete(topic);
      };
      channel.publish(topic, payload, forget, true);
    }
    while (this.raw.length > 0 && channel.room > 0 && this.rawInFlight < RAW_WINDOW) {
      const { topic, payload } = this.shift();
      this.rawInFlight++;
      channel.publish(topic, payload, () => this.rawInFlight--);
    }
  }

  private expire(): void {
    const oldest = performance.now() - RAW_LIFETIME_MS;
    while (this.raw.length > 0 && (this.rawBytes > RAW_LIMIT_BYTES || this.raw[0].queuedAt < oldest)) this.shift();
  }

  private shift(): RawMessage {
    const [message] = this.raw.splice(0, 1);
    this.rawBytes -= message.payload.length;
    return message;
  }
}
