// Runs the file decoders and keeps what they say.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as layout from "../../dist/assembly/contract/layout.js";
import { createFileDecoder } from "../../dist/host/files/decoders.js";
import { decodeWhole, openInput } from "../../dist/host/files/input.js";
import { Epoch } from "../../dist/host/model/epoch.js";
import { satelliteName, signalName } from "../../dist/host/model/names.js";
import { calendarSeconds } from "../../dist/host/model/time.js";
import { scratch } from "../support/environment.js";

/** The day of the files that test/support/text-files.js builds. */
export const DAY = calendarSeconds(2021, 1, 1);

function snapshot(epoch) {
  const signals = {};
  for (let index = 0; index < epoch.count; index++) {
    const row = epoch.values.subarray(epoch.offset(index));
    signals[`${satelliteName(row[layout.MEAS_SATELLITE])} ${signalName(row[layout.MEAS_SIGNAL])}`] = {
      code: row[layout.MEAS_CODE_M],
      phase: row[layout.MEAS_PHASE_CYCLES],
      doppler: row[layout.MEAS_DOPPLER_HZ],
      cn0: row[layout.MEAS_CN0],
      lostLock: row[layout.MEAS_LOST_LOCK],
      channel: row[layout.MEAS_CHANNEL],
    };
  }
  return { time: epoch.time, signals };
}

/** `keep` decides what is kept of each epoch. */
export function listener(keep = snapshot) {
  const said = { epochs: [], ephemerides: [], samples: [], klobuchar: [], leapSeconds: [], positions: [] };
  Object.assign(said, { receivers: [], stationChanges: 0, notices: [] });
  const sink = {
    epoch: new Epoch(),
    onEpoch: () => said.epochs.push(keep(sink.epoch)),
    onEphemeris: (ephemeris) => said.ephemerides.push(ephemeris),
    onOrbitSample: (sample) => said.samples.push(sample),
    onKlobuchar: (coefficients, time) => said.klobuchar.push({ ...coefficients, time }),
    onLeapSeconds: (count) => said.leapSeconds.push(count),
    onPosition: (positionM) => said.positions.push(positionM),
    onReceiver: (info) => said.receivers.push(info),
    onStationChange: () => said.stationChanges++,
    onNotice: ({ kind, message }) => said.notices.push(`${kind}: ${message}`),
  };
  return { sink, said };
}

/** Each chunk is overwritten afterwards, as a reused read buffer is. */
export function decode(kind, content, chunkBytes = Number.POSITIVE_INFINITY) {
  const { sink, said } = listener();
  const decoder = createFileDecoder(kind, sink);
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += chunkBytes) {
    const chunk = Uint8Array.from(bytes.subarray(at, at + chunkBytes));
    decoder.push(chunk);
    chunk.fill(0x39);
  }
  decoder.end();
  return { ...said, explanation: decoder.explainNoEpochs() };
}

export async function decodeFile(path, keep) {
  const { sink, said } = listener(keep);
  const input = await openInput(path);
  await decodeWhole(input, createFileDecoder(input.kind, sink), sink.onNotice);
  return said;
}

export function saved(t, content, name = "file") {
  const path = join(scratch(t), name);
  writeFileSync(path, content);
  return path;
}

export async function contentOf(input) {
  const chunks = [];
  for await (const chunk of input.chunks) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

/** The text with its lines, counted from 1, put through `change`. */
export function withLine(text, number, change) {
  return text
    .split("\n")
    .flatMap((line, index) => (index + 1 === number ? change(line) : line))
    .join("\n");
}
