// Publishes batches on the topics of docs/mqtt.md.
import { createHash } from "node:crypto";
import { hostname } from "node:os";
import type { MqttClient } from "mqtt";
import { type BrokerAddress, type BrokerCredentials, brokerAddress } from "../../broker/address.js";
import { BrokerConnection, clientId, type Identity } from "../../broker/connection.js";
import type { Failure } from "../../broker/failures.js";
import { orbitsTopic, stationTopic } from "../../broker/topics.js";
import { InputError } from "../../model/errors.js";
import type { Batch, BatchSink } from "../../records/batch.js";
import type { RecordType } from "../../records/records.js";
import type { BrokerStatus } from "../../records/status.js";
import type { ReportEvent } from "../../storage/errors.js";
import { ClientChannel } from "./channel.js";
import { MessageEncoder } from "./messages.js";
import { Outbox } from "./outbox.js";
import { Pace } from "./pace.js";
import { Receipts } from "./receipts.js";
import { Spool } from "./spool.js";
import { Unspooled } from "./unspooled.js";

export interface MqttOptions extends BrokerCredentials {
  mqttUrl: string;
  mqttPrefix: string;
  records: readonly RecordType[];
  /** Without one, messages wait in memory. */
  spoolFolder?: string;
  spoolLimitBytes: number;
  /** The most messages a second of a backlog or backfill. */
  backlogRate?: number;
  /**
   * The name of a live station or hub: it has a status and a will, and its new records overtake a long backlog.
   * Without it the sink backfills: strictly in order, and without touching the status of a station of the same name.
   */
  liveAs?: string;
  report: ReportEvent;
}

const OFFLINE = JSON.stringify({ state: "offline" });
/** Publishing at once would keep the reader of the same epoch's lines waiting for a core. */
const LINES_FIRST_MS = 3;
const TICK_MS = 1_000;
const PACE_MS = 50;
const RETRY_SPOOL_TICKS = 60;
/** A broker that answers pings but no messages is as good as gone. */
const UNANSWERED_LIMIT_MS = 60_000;
const REFUSAL_SHOWN_MS = 60_000;
const BACKFILL_QUEUE_BYTES = 128 << 10;
const CONNECT_TIMEOUT_MS = 10_000;
const STALL_TIMEOUT_MS = 60_000;
const CLOSE_TIMEOUT_MS = 1_500;

export class MqttSink implements BatchSink {
  private readonly address: BrokerAddress;
  private readonly encoder: MessageEncoder;
  private readonly spool: Spool;
  private readonly outbox: Outbox;
  private readonly unspooled = new Unspooled();
  private readonly receipts = new Receipts();
  private readonly ticker = setInterval(() => this.tick(), TICK_MS).unref();
  private connection: BrokerConnection;
  private channel?: ClientChannel;
  private failure?: Failure;
  private refusal?: { message: string; at: number };
  private ticks = 0;
  private everConnected = false;
  private closing = false;
  /** The last acknowledgement, or the last moment at which none was owed. */
  private progressAt = performance.now();
  private station?: string;
  private pause?: NodeJS.Timeout;
  private onChange?: () => void;

  /** Throws a UsageError for a wrong URL or unreadable credentials. */
  constructor(private readonly options: MqttOptions) {
    this.address = brokerAddress(options.mqttUrl, options);
    this.encoder = new MessageEncoder(options.records, options.mqttPrefix);
    // A backfill waits for the broker, and so need never drop anything.
    const limitBytes = options.liveAs === undefined ? Number.POSITIVE_INFINITY : options.spoolLimitBytes;
    this.spool = new Spool({ folder: options.spoolFolder, limitBytes }, options.report);
    this.outbox = new Outbox(this.spool, options.liveAs !== undefined, new Pace(options.backlogRate ?? 0));
    this.station = options.liveAs;
    this.setHealth({});
    this.connection = this.connect();
  }

  get status(): BrokerStatus {
    return {
      url: this.address.description,
      connected: this.connected,
      problem: this.problem,
      backlogBytes: this.spool.pendingBytes,
      droppedRecords: this.spool.droppedRecords,
    };
  }

  get connected(): boolean {
    return this.channel !== undefined;
  }

  get problem(): string | undefined {
    return this.failure?.cause ?? this.refusal?.message;
  }

  get diskProblem(): string | undefined {
    return this.spool.problem;
  }

  write(batch: Batch): void {
    if (this.outbox.empty) this.progressAt = performance.now();
    for (const message of this.encoder.messagesOf(batch)) this.outbox.add(message);
    if (this.station === undefined) this.pump();
    else this.pause ??= setTimeout(() => this.resume(), LINES_FIRST_MS);
  }

  /** Retains `{"state": "online", ...health}`. */
  setHealth(health: object): void {
    if (!this.closing) this.retain("status", JSON.stringify({ state: "online", ...health }));
  }

  writeRaw(frames: Buffer): void {
    if (this.station !== undefined) this.unspooled.stream(this.topic("raw"), frames);
    this.pump();
  }

  setRawOrbits(frames: Buffer): void {
    this.retain(orbitsTopic("raw"), frames);
  }

  /** A will's topic is fixed when connecting, so a new name takes a new connection. */
  rename(station: string): void {
    if (station === this.station) return;
    if (this.everConnected) this.unspooled.retain(this.topic("status"), "");
    else this.unspooled.withdraw(this.topic("status"));
    this.station = station;
    this.useChannel(undefined);
    this.setHealth({});
    const old = this.connection;
    void old.close().then(() => {
      if (this.connection === old && !this.closing) this.connection = this.connect();
    });
  }

  /** Back-pressure for a backfill: resolves once there is room for more. Throws where the broker will not take it. */
  ready(): Promise<void> {
    return this.waitOrFail(() => this.outbox.pendingBytes < BACKFILL_QUEUE_BYTES);
  }

  /** Resolves once the broker has acknowledged everything, and says how little that proves. Throws where it will not. */
  async drain(): Promise<void> {
    await this.waitOrFail(() => this.outbox.empty && this.everConnected);
    const { summary } = this.receipts;
    if (summary) this.options.report("advice", summary);
  }

  /** Takes two seconds at most. What the broker has not acknowledged by then is in the spool. */
  async close(): Promise<void> {
    this.closing = true;
    this.retain("status", OFFLINE);
    const done = () => !this.channel || (this.channel.idle && this.unspooled.empty);
    await this.waitFor(done, CLOSE_TIMEOUT_MS);
    const clean = done();
    clearInterval(this.ticker);
    this.useChannel(undefined);
    this.outbox.save();
    this.spool.moveToDisk();
    await this.connection.close(clean);
  }

  private retain(leaf: string, payload: string | Buffer): void {
    if (this.station !== undefined) this.unspooled.retain(this.topic(leaf), payload);
    this.pump();
  }

  private topic(leaf: string): string {
    return stationTopic(this.options.mqttPrefix, this.station ?? "", leaf);
  }

  private identity(): Identity {
    if (this.station === undefined) return {};
    const topic = this.topic("status");
    // With the same identifier the broker ends a dead connection at once, before its will can overwrite a new status.
    const digest = createHash("sha256").update(`${hostname()}\n${this.options.spoolFolder}\n${topic}`).digest("hex");
    return { clientId: clientId(digest), will: { topic, payload: Buffer.from(OFFLINE), qos: 1, retain: true } };
  }

  private connect(): BrokerConnection {
    return new BrokerConnection(this.address, this.identity(), {
      onUp: (client) => this.onUp(client),
      onDown: (failure) => this.onDown(failure),
    });
  }

  private onUp(client: MqttClient): void {
    if (this.failure) this.options.report("broker found", `connected to the broker ${this.address.description}`);
    this.failure = undefined;
    this.everConnected = true;
    if (this.station === undefined) this.receipts.follow(client);
    this.unspooled.reconnected();
    this.useChannel(new ClientChannel(client, (topic, refusal) => this.onAnswer(topic, refusal)));
  }

  private onDown(failure: Failure): void {
    const isNews = failure.cause !== this.failure?.cause;
    this.failure = failure;
    this.useChannel(undefined);
    if (isNews) this.options.report("broker lost", `no connection to ${this.address.description}: ${failure.cause}`);
  }

  private onAnswer(topic: string, refusal?: string): void {
    if (refusal === undefined) this.progressAt = performance.now();
    else {
      const message = `it refuses messages on ${topic} (${refusal}); check its access rules and limits`;
      if (!this.refusal) this.options.report("broker refused", `${this.address.description}: ${message}`);
      this.refusal = { message, at: performance.now() };
    }
    this.pump();
  }

  private useChannel(channel: ClientChannel | undefined): void {
    this.channel?.close();
    this.channel = channel;
    this.outbox.connect(channel);
    this.pump();
  }

  private resume(): void {
    this.pause = undefined;
    this.pump();
  }

  private pump(): void {
    if (this.channel) this.unspooled.pump(this.channel);
    this.outbox.pump();
    if (this.outbox.isThrottled) this.pause ??= setTimeout(() => this.resume(), PACE_MS);
    this.onChange?.();
  }

  private tick(): void {
    if (this.refusal && performance.now() - this.refusal.at > REFUSAL_SHOWN_MS) this.refusal = undefined;
    if ((this.channel?.unansweredMs ?? 0) > UNANSWERED_LIMIT_MS) this.connection.drop("it acknowledges nothing");
    if (++this.ticks % RETRY_SPOOL_TICKS === 0) this.spool.retryUnreadable();
    this.pump();
  }

  private async waitOrFail(condition: () => boolean): Promise<void> {
    const hopeless = () =>
      this.refusal !== undefined ||
      this.failure?.refused === true ||
      performance.now() - this.progressAt > (this.everConnected ? STALL_TIMEOUT_MS : CONNECT_TIMEOUT_MS);
    await this.waitFor(() => condition() || hopeless());
    if (condition()) return;
    throw new InputError(`cannot publish to ${this.address.description}: ${this.problem ?? "it does not answer"}`);
  }

  private waitFor(condition: () => boolean, limitMs?: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = limitMs === undefined ? undefined : setTimeout(resolve, limitMs);
      this.onChange = () => {
        if (!condition()) return;
        this.onChange = undefined;
        clearTimeout(timer);
        resolve();
      };
      this.onChange();
    });
  }
}
