// The receiver decoder alone: framing, checksums, measurements and navigation data, from memory.
//
//   node scripts/bench/decoding.js
import { Epoch } from "../../dist/host/model/epoch.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { simulatedBytes } from "../../test/support/simulation.js";

const CHUNK_BYTES = 65536;
const ROUNDS = 12;

const ignore = () => {};
const sink = {
  epoch: new Epoch(),
  onEpoch: ignore,
  onEphemeris: ignore,
  onKlobuchar: ignore,
  onLeapSeconds: ignore,
  onPosition: ignore,
  onReceiver: ignore,
  onNotice: ({ message }) => console.error(message),
};

function cpuSeconds(bytes) {
  const before = process.cpuUsage();
  const decoder = new ReceiverDecoder(sink);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) decoder.push(bytes.subarray(at, at + CHUNK_BYTES));
  decoder.end();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

for (const [name, receiver] of Object.entries({ UBX: "ublox", SBF: "septentrio" })) {
  const bytes = simulatedBytes({ receiver, durationS: 3600 });
  const rounds = Array.from({ length: ROUNDS }, () => cpuSeconds(bytes));
  const [first, best] = [rounds[0], Math.min(...rounds)];
  const megabytes = bytes.length / 1e6;
  console.log(
    `${name}: one hour at 1 Hz (${megabytes.toFixed(1)} MB) takes ${(first * 1000).toFixed(0)} ms of CPU with compilation, ` +
      `then ${(best * 1000).toFixed(0)} ms (${(megabytes / best).toFixed(0)} MB/s)`,
  );
}
