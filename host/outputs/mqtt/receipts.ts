// What a backfill knows of its delivery: only that the broker took its messages.
import type { MqttClient } from "mqtt";

/** MQTT 5.0 section 3.4.2.1. A broker need not send it. */
const NO_MATCHING_SUBSCRIBERS = 0x10;

export class Receipts {
  private taken = 0;
  private withoutSubscriber = 0;

  /** Undefined where nothing was sent. */
  get summary(): string | undefined {
    if (this.taken === 0) return undefined;
    const taken = `the broker took ${this.taken} messages`;
    return this.withoutSubscriber > 0
      ? `${taken}, but had no subscriber for ${this.withoutSubscriber} of them, so nobody will get those`
      : `${taken}, but MQTT does not say whether subscribers got them. Mosquitto drops messages for a slow or absent one, unless it is set up as in boards/mosquitto.conf`;
  }

  follow(client: MqttClient): void {
    client.on("packetreceive", (packet) => {
      if (packet.cmd !== "puback" || (packet.reasonCode ?? 0) > NO_MATCHING_SUBSCRIBERS) return;
      this.taken++;
      if (packet.reasonCode === NO_MATCHING_SUBSCRIBERS) this.withoutSubscriber++;
    });
  }
}
