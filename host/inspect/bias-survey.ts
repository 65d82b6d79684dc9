import { readBiases } from "../files/biases/read.js";
import type { Input } from "../files/input.js";
import type { CodeBias } from "../model/biases.js";
import { pairName, signalName } from "../model/names.js";
import type { Findings, OnNotice } from "./report.js";
import { bySystem, Extent, noTec } from "./summary.js";

export async function inspectBiases(input: Input, onNotice: OnNotice): Promise<Findings> {
  const biases = await readBiases(input, onNotice);
  const extent = new Extent();
  for (const { from = Number.NaN, until = Number.NaN } of biases) {
    extent.add(from);
    extent.add(until);
  }
  return {
    span: extent.span,
    biases: bySystem(biases, ({ system }) => system, summarise),
    verdict: noTec("it holds code biases, not measurements. Give it with --bias, beside observations of that time"),
  };
}

function summarise(biases: CodeBias[]) {
  const names = biases.map(({ signal, otherSignal }) =>
    otherSignal === undefined ? signalName(signal) : pairName(signal, otherSignal),
  );
  return {
    satellites: new Set(biases.flatMap(({ satellite, station }) => (station ? [] : [satellite]))).size,
    stations: new Set(biases.flatMap(({ station }) => station ?? [])).size,
    signals: [...new Set(names)].sort(),
  };
}
