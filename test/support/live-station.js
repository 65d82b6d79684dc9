// A live station inside the test's process, on a clock of the test's, and faults to put into a u-blox's stream.

import { loadSettings } from "../../dist/host/settings/load.js";
import { DEFINITIONS } from "../../dist/host/settings/table.js";
import { simulate } from "../../dist/host/simulator/simulate.js";
import { Station } from "../../dist/host/station/live/station.js";
import { fakeClock } from "./clock.js";
import { parseLines, scratch } from "./environment.js";
import { ubx } from "./frames.js";

const RAWX = 0x0215;
const RAWX_HEADER_BYTES = 16;
const RAWX_SIGNAL_BYTES = 32;

/** The bytes of each epoch of a simulated receiver. */
export function simulatedEpochs(settings) {
  return Array.from(simulate(settings, { eachEpoch: true }), ({ bytes }) => Buffer.from(bytes));
}

/** `change` gets each UBX frame's type and payload, and returns the new payload, or nothing to drop the frame. */
export function withFrames(bytes, change) {
  const frames = [];
  for (let at = 0; at < bytes.length; at += 8 + bytes.readUInt16LE(at + 4)) {
    const type = bytes.readUInt16BE(at + 2);
    const payload = change(type, bytes.subarray(at + 6, at + 6 + bytes.readUInt16LE(at + 4)));
    if (payload) frames.push(ubx(type, payload));
  }
  return Buffer.concat(frames);
}

/** Keeps the signals of RXM-RAWX for which `keeps({ sat, isFirst })` holds. `sat` counts the satellites from 0. */
export function withSignals(bytes, keeps) {
  return withFrames(bytes, (type, payload) => {
    if (type !== RAWX) return payload;
    const seen = [];
    const signals = [];
    for (let at = RAWX_HEADER_BYTES; at < payload.length; at += RAWX_SIGNAL_BYTES) {
      const id = payload.readUInt16BE(at + 20);
      const isFirst = !seen.includes(id);
      if (isFirst) seen.push(id);
      if (keeps({ sat: seen.indexOf(id), isFirst })) signals.push(payload.subarray(at, at + RAWX_SIGNAL_BYTES));
    }
    const changed = Buffer.concat([payload.subarray(0, RAWX_HEADER_BYTES), ...signals]);
    changed[11] = signals.length;
    return changed;
  });
}

/** `play` sends the next epochs in the test's time, each through `fault`, and returns the status. */
export async function openStation(t, epochs, flags = {}, rateHz = 1) {
  const clock = fakeClock(t);
  const names = DEFINITIONS.map(([name]) => name);
  const state = flags.state ?? scratch(t);
  const settings = await loadSettings({ names, flags: { station: "roof", archive: false, ...flags, state } });
  const events = [];
  const written = [];
  const write = (bytes, done) => {
    written.push(bytes);
    done();
  };
  const station = await Station.start({
    settings,
    source: { start: (listener) => listener.onFound("a port"), close: async () => {} },
    lines: { output: { on() {}, write, writableLength: 0 }, onClosed() {} },
    onEvent: (kind, message) => events.push({ kind, message }),
  });
  clearInterval(station.ticker);
  let stopping;
  const stop = () => {
    stopping ??= station.stop();
    return stopping;
  };
  t.teardown(stop);
  let next = 0;
  const play = async (seconds, fault = (bytes) => bytes) => {
    for (let second = 0; second < seconds; second++) {
      clock.nowMs += 1000;
      for (let count = 0; count < rateHz; count++, next++) {
        const bytes = fault(epochs[next], next);
        if (bytes?.length) station.onBytes(bytes);
      }
      station.tick();
      await undefined;
    }
    return station.monitor.status();
  };
  const messagesOf = (...kinds) => events.filter(({ kind }) => kinds.includes(kind)).map(({ message }) => message);
  return { station, state, play, stop, messagesOf, records: () => parseLines(String(Buffer.concat(written))) };
}
