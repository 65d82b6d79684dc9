// One stretch of life of a serial receiver: found, configured, watched, and lost.
import type { SourceListener } from "../../model/source.js";
import { frameBytes } from "../../protocols/framing/frame.js";
import { type Make, pause, Unanswered } from "../../protocols/make.js";
import { alternatives, makeOfProtocol, makeOfUsbId, makes, PROTOCOLS } from "../../protocols/registry.js";
import type { SerialLine } from "../../sources/serial-line.js";
import type { SilenceWatch } from "../../sources/silence.js";
import { forecastOverload, LoadMeter } from "./capacity.js";
import type { Device } from "./device.js";
import { HeldBytes } from "./held-bytes.js";
import { PortChannel } from "./port-channel.js";
import { greet, outlastsBacklog, ratesToTry, search } from "./search.js";
import { SerialUart } from "./uart.js";

/** Long enough for the answers to the greetings, which must not be taken for answers to commands. */
const SETTLE_MS = 300;
/** So that each file of the raw archive says which receiver it is from. */
const IDENTIFY_EVERY_S = 600;

export interface SessionPlan {
  device: Device;
  /** From the settings or the USB id. */
  make?: Make;
  baudIsGiven: boolean;
  configure: boolean;
  rateHz: number;
  /** These outlast the session, with what they have learned of the stream's pace. */
  frameSilence: SilenceWatch;
  measurementSilence: SilenceWatch;
}

export class SerialSession {
  private readonly channel: PortChannel;
  private readonly warned = new Set<string>();
  private held?: HeldBytes;
  private measurements = 0;

  constructor(
    private readonly line: SerialLine,
    private readonly plan: SessionPlan,
    private readonly listener: Omit<SourceListener, "onLost">,
  ) {
    this.channel = new PortChannel(line);
  }

  /** Rejects with the cause when the receiver is lost. */
  async run(stop: AbortSignal): Promise<never> {
    const onStop = (): void => this.channel.fail("stopped");
    stop.addEventListener("abort", onStop);
    if (stop.aborted) onStop();
    try {
      await this.find();
      this.watch();
      return await this.keepConfigured();
    } finally {
      stop.removeEventListener("abort", onStop);
      onStop();
      this.plan.frameSilence.stop();
      this.plan.measurementSilence.stop();
      await this.line.close();
    }
  }

  /** The name tells nothing: some bridges to a UART are a `ttyACM`, as a receiver's own USB port is. */
  private get isUart(): boolean {
    const { usb } = this.plan.device;
    return !(usb && makeOfUsbId(usb.id));
  }

  private get makesToGreet(): Make[] {
    return !this.plan.configure ? [] : this.plan.make ? [this.plan.make] : Object.values(makes());
  }

  private warn(message: string | undefined): void {
    if (message === undefined || this.warned.has(message)) return;
    this.warned.add(message);
    this.listener.onWarning(message);
  }

  private async find(): Promise<void> {
    const { channel, line } = this;
    const { path } = this.plan.device;
    const held = new HeldBytes();
    this.held = held;
    line.start({
      onBytes: (chunk) => {
        if (this.held) this.held.add(chunk);
        else if (!channel.isChangingBaud) this.listener.onBytes(chunk);
        channel.push(chunk);
      },
      onHangUp: () => channel.fail(`${path} was unplugged or closed`),
    });
    if (!(await outlastsBacklog(channel)) && channel.hasFrames) {
      this.listener.onBytes(held.release());
      channel.hasFrames = false;
    }
    const heardBefore = held.total;
    const certain = this.plan.baudIsGiven || !this.isUart;
    if (!(await search(channel, held, ratesToTry(line.baud, certain), this.makesToGreet))) {
      throw new Error(this.explainNothingFound(held.total > heardBefore));
    }
    this.announce();
    this.held = undefined;
    const early = held.release();
    if (early.length > 0) this.listener.onBytes(early);
  }

  private announce(): void {
    const { device } = this.plan;
    const make = (this.channel.make ?? this.plan.make)?.name;
    this.listener.onFound(
      `${device.path}${this.isUart ? ` at ${this.line.baud} baud` : ""}${make ? ` (${make})` : ""}`,
    );
  }

  private uartAdvice(candidates: readonly Make[]): string[] {
    return this.isUart ? candidates.flatMap(({ uartAdvice }) => uartAdvice ?? []) : [];
  }

  private explainNothingFound(heardBytes: boolean): string {
    const { device, baudIsGiven, configure } = this.plan;
    const rate = !this.isUart ? "" : baudIsGiven ? ` at ${this.line.baud} baud` : " at every usual baud rate";
    const checks = heardBytes ? ["that this is the receiver"] : ["the receiver's power", "the wiring"];
    if (baudIsGiven && this.isUart) checks.push("the --baud");
    checks.push(...this.uartAdvice(this.makesToGreet));
    if (!configure) checks.push("that its output is on, since --no-configure leaves that to you");
    return `${device.path} ${heardBytes ? `sends no ${alternatives(PROTOCOLS.map(({ name }) => name))}` : "is silent"}${rate}; check ${checks.join(", ")}`;
  }

  private watch(): void {
    const { device, frameSilence, measurementSilence } = this.plan;
    const meter = this.isUart ? new LoadMeter(this.line) : undefined;
    this.channel.add({
      onBytes: (chunk) => this.warn(meter?.add(chunk.length)),
      onFrame: (frame) => {
        // Frames, not bytes: a receiver that resets to another baud rate sends noise.
        frameSilence.heard();
        if (this.channel.isChangingBaud) this.listener.onBytes(frameBytes(frame));
        if (frame.protocol.roleOf(frame.type) !== "measurement") return;
        // RTCM's measurements count only if the receiver cannot be asked for its own, richer ones.
        if (this.plan.configure && this.channel.make && !makeOfProtocol(frame.protocol)) return;
        measurementSilence.heard();
        const isDue = ++this.measurements % Math.ceil(IDENTIFY_EVERY_S * this.plan.rateHz) === 0;
        if (isDue && this.plan.configure) this.channel.make?.identify?.(this.channel);
      },
    });
    frameSilence.start(() => this.channel.fail(`${device.path} has fallen silent`));
  }

  /** A receiver that resets may keep its port and go on with NMEA, so the measurements have a watch of their own. */
  private async keepConfigured(): Promise<never> {
    for (let again = false; ; ) {
      if (this.plan.configure) await this.configure(again);
      else if (this.plan.baudIsGiven) this.warn(this.overload(this.channel.make, this.plan.rateHz, this.plan.rateHz));
      const before = this.measurements;
      await this.channel.listen<void>(Number.POSITIVE_INFINITY, (answer) => {
        this.plan.measurementSilence.start(answer);
        return {};
      });
      again = this.measurements === before;
      if (!again) this.warned.clear();
      const remedy = this.plan.configure
        ? "configuring it again"
        : "turn on RXM-RAWX or MeasEpoch, or drop --no-configure";
      this.warn(`the receiver ${again ? "sends no" : "has stopped sending"} measurements; ${remedy}`);
    }
  }

  private overload(make: Make | undefined, rateHz: number, nmeaHz: number): string | undefined {
    return make && this.isUart ? forecastOverload(make, rateHz, this.line.baud, nmeaHz) : undefined;
  }

  private async configure(again: boolean): Promise<void> {
    const { channel, plan } = this;
    channel.make ??= await greet(channel, this.makesToGreet);
    const { make } = channel;
    const rateHz = Math.min(plan.rateHz, make?.maxRateHz ?? plan.rateHz);
    if (rateHz < plan.rateHz)
      this.warn(`a ${make?.name} measures at ${rateHz} Hz at most, and is set to that; lower --rate`);
    // The rate that a search ends on is proved only by an answer: a virtual port delivers at any.
    if (plan.baudIsGiven) this.warn(this.overload(make, rateHz, 0));
    const foundAt = this.line.baud;
    try {
      if (!make) throw new Unanswered(`${this.makesToGreet.map(({ name }) => name).join(" and ")} commands`);
      await pause(channel, SETTLE_MS);
      const uart = this.isUart ? new SerialUart(channel, make, rateHz, !plan.baudIsGiven) : undefined;
      await make.configure(channel, { rateHz, uart, again }, (what) => this.warn(`the receiver refused ${what}`));
      this.warn(this.overload(make, rateHz, 0));
    } catch (error) {
      if (!(error instanceof Unanswered)) throw error;
      const checks = ["the wire to its RX pin", ...this.uartAdvice(make ? [make] : this.makesToGreet)].join(" and ");
      this.warn(
        `the receiver gave no answer to ${error.message}, so it keeps its own settings. Check ${checks}, or pass --no-configure`,
      );
    }
    if (this.line.baud !== foundAt) this.announce();
  }
}
