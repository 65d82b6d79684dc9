import t from "tap";
import { Pipeline } from "../../dist/host/pipeline/pipeline.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { RAWX_HEADER_BYTES, UBX_HEADER_BYTES } from "../../dist/host/protocols/ubx/frame.js";
import { RXM_RAWX } from "../../dist/host/protocols/ubx/messages.js";
import { resealed } from "../support/frames.js";
import { framesOf } from "../support/reception.js";
import { simulatedBytes } from "../support/simulation.js";

const CODE_AT = UBX_HEADER_BYTES + RAWX_HEADER_BYTES;
const PHASE_AT = CODE_AT + 8;
/** Well inside the calibration's own error after two hours. */
const TOLERANCE_TECU = 1;

const stream = simulatedBytes({ durationS: 7200, intervalMs: 30000, systems: ["G", "E"], slipsPerHour: 0 });
const frames = framesOf(stream).map((frame) => frame.bytes);
const epochs = [...frames.keys()].filter((index) => frames[index].readUInt16BE(2) === RXM_RAWX);

function lastTec(frames) {
  const pipeline = new Pipeline({}, { write() {} });
  const decoder = new ReceiverDecoder(pipeline);
  decoder.push(Buffer.concat(frames));
  decoder.end();
  return new Map(pipeline.snapshot().satellites.map(({ sat, stec }) => [sat, stec]));
}

t.test("one absurd measurement does not poison the calibration", async (t) => {
  const clean = lastTec(frames);
  t.ok(clean.size > 10);
  const errors = [
    [CODE_AT, 300],
    [CODE_AT, 1e7],
    [CODE_AT, Number.NaN],
    [PHASE_AT, 20.3],
    [PHASE_AT, 1e6],
    [PHASE_AT, 1e300],
  ];
  for (const epoch of [0, 120]) {
    for (const [at, error] of errors) {
      const frame = Buffer.from(frames[epochs[epoch]]);
      frame.writeDoubleLE(frame.readDoubleLE(at) + error, at);
      const found = lastTec(frames.with(epochs[epoch], resealed(frame)));
      const worst = Math.max(...[...clean].map(([sat, stec]) => Math.abs(found.get(sat) - stec)));
      t.ok(worst < TOLERANCE_TECU, `${error} at byte ${at} of epoch ${epoch} moves TEC by ${worst.toFixed(2)}`);
    }
  }
});
