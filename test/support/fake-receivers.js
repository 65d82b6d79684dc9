// Receivers on a pseudo-terminal that answer as the vendors' manuals say. They share no code with the product.
//
//   const receiver = new FakeUblox(await new PseudoTerminal(t).plug());
//   await until(() => receiver.isMeasuring);
//   await receiver.send(bytesOfAnEpoch);

const NMEA = Buffer.from("$GNGGA,,,,,,0,00,99.99,,,,,,*56\r\n");

export function ubx(messageClass, id, payload = []) {
  const body = [messageClass, id, payload.length & 255, payload.length >> 8, ...payload];
  let [a, b] = [0, 0];
  for (const byte of body) b += a += byte;
  return Buffer.from([0xb5, 0x62, ...body, a & 255, b & 255]);
}

export function sbf(number, body) {
  const block = Buffer.concat([Buffer.from("$@\0\0\0\0\0\0"), body]);
  block.writeUInt16LE(number, 4);
  block.writeUInt16LE(block.length, 6);
  let crc = 0;
  for (const byte of block.subarray(4)) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  block.writeUInt16LE(crc, 2);
  return block;
}

class FakeReceiver {
  input = Buffer.alloc(0);

  /** With `baud` it is a UART: at any other rate it understands nothing and is heard as noise. */
  constructor(terminal, options) {
    this.terminal = terminal;
    this.options = options;
    this.baud = options.baud;
    terminal.onBytes = (bytes) => {
      if (!this.isUnderstood()) return;
      this.input = Buffer.concat([this.input, bytes]);
      this.readCommands();
    };
    this.reset();
  }

  isUnderstood() {
    return this.baud === undefined || this.terminal.baud() === this.baud;
  }

  transmit(bytes) {
    return this.terminal.write(this.isUnderstood() ? bytes : Buffer.from(bytes).map((byte) => byte ^ 0x5d));
  }

  /** Sends measurements, if it has been told to. */
  async send(bytes) {
    if (this.isMeasuring) await this.transmit(bytes);
  }

  /** Sends what `idle` gives, and an epoch with no satellites once it is configured, until the test ends. */
  keepSending(t, periodMs = 100) {
    const timer = setInterval(() => {
      const bytes = Buffer.concat([this.idle(), ...(this.isMeasuring ? [this.emptyEpoch()] : [])]);
      if (!this.isMute && bytes.length > 0) this.transmit(bytes);
    }, periodMs);
    t.teardown(() => clearInterval(timer));
    return this;
  }
}

/**
 * The CFG-SIGNAL keys that each model knows, by their last byte: those that are `on` and `off` from the factory, and a
 * rule on which may be on together. `messages` are its health messages.
 */
const MODELS = {
  "ZED-F9P": {
    on: [0x1f, 0x01, 0x03, 0x20, 0x05, 0x21, 0x07, 0x0a, 0x22, 0x0d, 0x0e, 0x24, 0x12, 0x15, 0x25, 0x18, 0x1a],
    off: [],
    messages: ["rf", "sys", "status"],
    // A system has both of its bands or none.
    allows: (isOn) =>
      [
        [0x01, 0x03],
        [0x07, 0x0a],
        [0x18, 0x1a],
      ].every(([first, second]) => isOn(first) === isOn(second)),
  },
  "ZED-F9T": {
    on: [0x1f, 0x01, 0x03, 0x21, 0x07, 0x0a, 0x0f],
    off: [0x22, 0x0d, 0x0e, 0x24, 0x12, 0x15, 0x25, 0x18, 0x1a, 0x04, 0x09, 0x28, 0x17],
    messages: ["rf", "status"],
    // B1I and B1C exclude each other, and the hardware has no L5.
    allows: (isOn) => !(isOn(0x0d) && isOn(0x0f)) && ![0x04, 0x09, 0x28, 0x17].some(isOn),
  },
  "ZED-X20P": {
    on: [0x1f, 0x01, 0x03, 0x04, 0x21, 0x07, 0x09, 0x22, 0x0f, 0x28, 0x24, 0x12, 0x15, 0x17],
    off: [0x0a, 0x0b, 0x0d, 0x0e, 0x10, 0x25, 0x18, 0x1a],
    messages: ["rf", "sys", "status", "sig"],
    // Signal plan 2 has no E5b, B1I or B2I.
    allows: (isOn) => ![0x0a, 0x0d, 0x0e].some(isOn),
  },
};
const MESSAGES = { rawx: 0x2a5, sfrbx: 0x232, pvt: 0x007, status: 0x01b, rf: 0x35a, sys: 0x69e, sig: 0x635 };
const portKeys = (index, protocols, baud) => ({
  ubx: protocols + 1,
  nmea: protocols + 2,
  ...(baud && { baud }),
  ...Object.fromEntries(Object.entries(MESSAGES).map(([name, item]) => [name, 0x20910000 + item + index])),
});
export const PORTS = {
  UART1: portKeys(0, 0x10740000, 0x40520001),
  UART2: portKeys(1, 0x10760000, 0x40530001),
  USB: portKeys(2, 0x10780000),
};
const valueBytes = (key) => [0, 1, 1, 2, 4][key >>> 28];

/**
 * Options: `model`, `port`, `baud`, `keys` (more keys that the firmware knows, or other defaults, as pairs), `refuse`
 * (keys that it knows but will not set), `allows` (in place of the model's rule) and `deaf` (UBX input is off).
 */
export class FakeUblox extends FakeReceiver {
  /** Every CFG-VALSET, as `{ layers, items, accepted }`. */
  commands = [];

  constructor(terminal, { model = "ZED-F9P", ...options } = {}) {
    super(terminal, { model, port: "UART1", keys: [], refuse: [], ...MODELS[model], ...options });
  }

  get keys() {
    return PORTS[this.options.port];
  }

  get isMeasuring() {
    return this.ram.get(this.keys.ubx) === 1 && this.ram.get(this.keys.rawx) === 1;
  }

  /** Back to the factory's settings. */
  reset() {
    const { on, off, messages, baud, port: ownPort } = this.options;
    const has = (name) => messages.includes(name) || !["rf", "sys", "status", "sig"].includes(name);
    const ports = Object.entries(PORTS).flatMap(([port, keys]) => {
      const defaults = port === "UART2" ? {} : { ubx: 1, nmea: 1 };
      defaults.baud = (port === ownPort && baud) || 38400;
      return Object.entries(keys).flatMap(([name, key]) => (has(name) ? [[key, defaults[name] ?? 0]] : []));
    });
    const signals = [...on, ...off].map((item) => [0x10310000 + item, Number(on.includes(item))]);
    this.baud = baud;
    this.ram = new Map([
      ...ports,
      ...signals,
      ...(on.includes(0x04) ? [[0x10320001, 0]] : []),
      [0x1041000d, 0],
      [0x30210001, 1000],
      [0x30210002, 1],
      [0x20210003, 1],
      ...this.options.keys,
    ]);
  }

  idle() {
    return this.ram.get(this.keys.nmea) ? NMEA : Buffer.alloc(0);
  }

  emptyEpoch() {
    return ubx(0x02, 0x15, Buffer.alloc(16));
  }

  readCommands() {
    for (;;) {
      const start = this.input.indexOf(Buffer.from([0xb5, 0x62]));
      if (start < 0 || this.input.length < start + 8) return;
      const end = start + 8 + this.input.readUInt16LE(start + 4);
      if (this.input.length < end) return;
      const frame = this.input.subarray(start, end);
      this.input = this.input.subarray(end);
      const payload = frame.subarray(6, -2);
      if (!this.options.deaf && frame.equals(ubx(frame[2], frame[3], payload))) this.obey(frame[2], frame[3], payload);
    }
  }

  obey(messageClass, id, payload) {
    if (messageClass === 0x0a && id === 0x04) {
      const fields = [
        ["EXT CORE 1.00 (0fa0ae)", 30],
        ["00190000", 10],
        ["FWVER=HPG 1.32", 30],
        [`MOD=${this.options.model}`, 30],
      ];
      this.reply(0x0a, 0x04, Buffer.from(fields.map(([text, size]) => text.padEnd(size, "\0")).join("")));
    }
    if (messageClass === 0x27 && id === 0x03) this.reply(0x27, 0x03, [1, 0, 0, 0, 0xe0, 0x95, 0x65, 0x0f, 0x2a]);
    if (messageClass !== 0x06) return;
    const accepted = id === 0x8a ? this.valset(payload) : id === 0x8b && this.valget(payload);
    // A new rate holds at once, also for the acknowledgement.
    this.baud &&= this.ram.get(this.keys.baud);
    this.reply(0x05, Number(accepted), [messageClass, id]);
  }

  reply(messageClass, id, payload) {
    if (this.ram.get(this.keys.ubx)) this.transmit(ubx(messageClass, id, payload));
  }

  valset(payload) {
    const items = [];
    for (let at = 4; at < payload.length; ) {
      const key = payload.readUInt32LE(at);
      const size = valueBytes(key);
      items.push([key, payload.readUIntLE(at + 4, size)]);
      at += 4 + size;
    }
    const isValid = ([key]) => this.ram.has(key) && !this.options.refuse.includes(key);
    const next = new Map([...this.ram, ...items]);
    const isPossible = items.every(isValid) && this.options.allows((item) => next.get(0x10310000 + item) === 1);
    const accepted = payload[0] === 0 && payload[1] !== 0 && items.length <= 64 && isPossible;
    this.commands.push({ layers: payload[1], items, accepted });
    if (accepted && payload[1] & 1) for (const [key, value] of items) this.ram.set(key, value);
    return accepted;
  }

  /** One key, or the wild card for its group. */
  valget(payload) {
    const wanted = payload.readUInt32LE(4);
    const items = [...this.ram].filter(([key]) => key === wanted || (key | 0xffff) === wanted);
    const bytes = (value, length) => Array.from({ length }, (_, index) => (value >>> (8 * index)) & 255);
    const data = items.flatMap(([key, value]) => [...bytes(key, 4), ...bytes(value, valueBytes(key))]);
    if (items.length > 0) this.reply(0x06, 0x8b, [1, 0, 0, 0, ...data]);
    return items.length > 0;
  }
}

const ALL_SIGNALS = "GPSL1CA+GPSL2PY+GPSL2C+GPSL5+GLOL1CA+GLOL2CA+GALE1BC+GALE5a+GALE5b+BDSB1I+BDSB2I+BDSB3I";
const OTHER_COMMANDS = [
  "getSignalTracking",
  "setSatelliteTracking",
  "setSmoothingInterval",
  "setDataInOut",
  "exeSBFOnce",
];
const INTERVAL = /^(OnChange|msec(10|20|40|50|100|200|500)|sec(1|2|5|10|15|30|60))$/;
const BLOCK =
  /^(Meas(Epoch|Extra)|EndOfMeas|PVTGeodetic|(GPS|GLO|GAL|BDS|QZS)Nav|GPSIon|GPSUtc|Receiver(Setup|Status)|RFStatus)$/;

/**
 * A mosaic-X5, silent from the factory. Options: `port`, `baud`, `blocked` (it takes corrections, and commands only after
 * the escape sequence), `refuse` (an error message for each command's name) `healthCommand` (its firmware's) and
 * `invalid` (blocks and intervals that it lacks).
 */
export class FakeSeptentrio extends FakeReceiver {
  /** Every command line. */
  commands = [];

  constructor(terminal, options = {}) {
    super(terminal, { port: "COM1", refuse: {}, invalid: [], healthCommand: "setSignalHealthOverride", ...options });
  }

  get isMeasuring() {
    return [...this.streams.values()].some(
      ({ port, blocks }) => port === this.options.port && blocks.includes("MeasEpoch"),
    );
  }

  reset() {
    this.streams = new Map();
    this.signals = ALL_SIGNALS.replace("+GPSL5", "");
    this.isBlocked = this.options.blocked;
  }

  idle() {
    return Buffer.alloc(0);
  }

  emptyEpoch() {
    return sbf(4027, Buffer.from([0, 0, 0, 0, 0, 9, 0, 20, 12, 0, 0, 0]));
  }

  readCommands() {
    const lines = this.input.toString("latin1").split(/\r\n?|\n/);
    this.input = Buffer.from(lines.pop(), "latin1");
    for (const line of lines) {
      const isEscape = line.endsWith("S".repeat(10));
      if (isEscape) this.isBlocked = false;
      if (this.isBlocked) continue;
      const reply = isEscape || line === "" ? "" : `${this.obey(line)}\r\n`;
      this.transmit(Buffer.from(`${reply}${this.options.port}>`, "latin1"));
    }
  }

  obey(line) {
    this.commands.push(line);
    const [name, ...values] = line.split(",").map((word) => word.trim());
    const subject = name.slice(3);
    if (this.options.refuse[name]) return `$R? ${subject}: ${this.options.refuse[name]}`;
    if (name === "setSignalTracking" && values[0] === "all") this.signals = ALL_SIGNALS;
    else if (name === "setSBFOutput") {
      const [stream, port, list, interval = this.streams.get(stream)?.interval] = values;
      const blocks = list.startsWith("+") ? this.streams.get(stream)?.blocks + list : list;
      const isValid = /^Stream(10|[1-9])$/.test(stream) && blocks.split("+").every((block) => BLOCK.test(block));
      if (!isValid || !INTERVAL.test(interval) || this.options.invalid.some((word) => line.endsWith(word)))
        return `$R? ${name}: Argument 'Messages' is invalid!`;
      this.streams.set(stream, { port, blocks, interval });
    } else if (!OTHER_COMMANDS.includes(name) && name !== this.options.healthCommand) {
      return "$R? Invalid command!";
    }
    return `$R: ${line}\r\n  ${subject}, ${subject === "SignalTracking" ? this.signals : values.join(", ")}`;
  }
}
