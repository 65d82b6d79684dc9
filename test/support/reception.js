// A receiver decoder that keeps all it reports, as plain data.

import * as layout from "../../dist/assembly/contract/layout.js";
import { Epoch } from "../../dist/host/model/epoch.js";
import { satelliteName, signalName } from "../../dist/host/model/names.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";

function signalsOf(epoch) {
  const entries = Array.from({ length: epoch.count }, (_, index) => {
    const row = epoch.values.subarray(epoch.offset(index));
    const signal = {
      channel: row[layout.MEAS_CHANNEL],
      code: row[layout.MEAS_CODE_M],
      phase: row[layout.MEAS_PHASE_CYCLES],
      doppler: row[layout.MEAS_DOPPLER_HZ],
      cn0: row[layout.MEAS_CN0],
      lost: row[layout.MEAS_LOST_LOCK],
      sigma: row[layout.MEAS_PHASE_SIGMA_CYCLES],
    };
    return [`${satelliteName(row[layout.MEAS_SATELLITE])} ${signalName(row[layout.MEAS_SIGNAL])}`, signal];
  });
  return { names: entries.map(([name]) => name), signals: Object.fromEntries(entries) };
}

export class Reception {
  /** Each is `{time, names: ["G01 1C", ...], signals: {"G01 1C": {code, phase, ...}}}`. */
  epochs = [];
  ephemerides = [];
  klobuchar = [];
  leapSeconds = [];
  positions = [];
  receivers = [];
  health = [];
  /** How many epochs had come before each. */
  stationChanges = [];
  notices = [];
  /** Counts by "reason: subject". */
  dropped = {};

  constructor(options) {
    const epoch = new Epoch();
    const sink = {
      epoch,
      onEpoch: () => this.epochs.push({ time: epoch.time, ...signalsOf(epoch) }),
      onEphemeris: (ephemeris) => this.ephemerides.push(ephemeris),
      onKlobuchar: (coefficients) => this.klobuchar.push(coefficients),
      onLeapSeconds: (count) => this.leapSeconds.push(count),
      onPosition: (positionM, origin) => this.positions.push({ positionM, origin }),
      onReceiver: (info) => this.receivers.push(info),
      onHealth: (health) => this.health.push(health),
      onDropped: (reason, subject, count) => {
        const key = subject ? `${reason}: ${subject}` : reason;
        this.dropped[key] = (this.dropped[key] ?? 0) + count;
      },
      onStationChange: () => this.stationChanges.push(this.epochs.length),
      onNotice: ({ kind, message }) => this.notices.push(`${kind}: ${message}`),
    };
    Object.defineProperty(this, "decoder", { value: new ReceiverDecoder(sink, options) });
  }

  get times() {
    return this.epochs.map(({ time }) => time);
  }

  push(...chunks) {
    for (const chunk of chunks) this.decoder.push(chunk);
    return this;
  }

  end() {
    this.decoder.end();
    return this;
  }
}

export const receive = (chunks, options) => new Reception(options).push(...chunks).end();

/** A copy of each sound frame of a stream, as `{bytes, role}`. */
export function framesOf(bytes) {
  const frames = [];
  receive([bytes], { onFrame: (frame, role) => frames.push({ bytes: Buffer.from(frame), role }) });
  return frames;
}
