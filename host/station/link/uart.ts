import { type Make, pause, type Uart } from "../../protocols/make.js";
import { baudFor, bytesPerSecond, carries } from "./capacity.js";
import type { PortChannel } from "./port-channel.js";

/** Long enough for a command to leave at 1200 baud, and for the receiver to act on it. */
const COMMAND_MS = 300;
/** The first question may arrive while the receiver still empties its buffer at the old rate. */
const QUESTIONS = 2;

export class SerialUart implements Uart {
  /** Of the measurements and the NMEA that goes with one solution a second. */
  private readonly load: number;

  /** `mayChange` is false where the user has named the rate. */
  constructor(
    private readonly channel: PortChannel,
    make: Make,
    rateHz: number,
    private readonly mayChange: boolean,
  ) {
    this.load = bytesPerSecond(make, rateHz, Math.min(rateHz, 1));
  }

  get baud(): number {
    return this.channel.line.baud;
  }

  get fitsNmea(): boolean {
    return carries(this.baud, this.load);
  }

  get wantedBaud(): number | undefined {
    return this.mayChange && !this.fitsNmea ? baudFor(this.load) : undefined;
  }

  async changeBaud(
    baud: number,
    request: (baud: number) => void,
    isAnswered: () => Promise<boolean>,
  ): Promise<boolean> {
    const { channel, baud: before } = this;
    const { line } = channel;
    const ask = async (rate: number): Promise<void> => {
      request(rate);
      await pause(channel, COMMAND_MS);
    };
    channel.isChangingBaud = true;
    try {
      // A receiver must not be sent where the adapter cannot follow.
      const canFollow = await line.setBaud(baud);
      await line.setBaud(before);
      if (!canFollow) return false;
      await ask(baud);
      await line.setBaud(baud);
      for (let question = 0; question < QUESTIONS; question++) {
        channel.flushFrames();
        if (await isAnswered()) return true;
      }
      // At both rates: either the receiver hears us at the new one, or another of its ports has changed.
      await ask(before);
      await line.setBaud(before);
      channel.flushFrames();
      await ask(before);
      return false;
    } finally {
      channel.isChangingBaud = false;
    }
  }
}
