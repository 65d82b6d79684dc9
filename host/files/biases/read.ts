import type { CodeBias } from "../../model/biases.js";
import type { Notice } from "../../model/decoder.js";
import { InputError } from "../../model/errors.js";
import { decodeWhole, type Input } from "../input.js";
import { describeKind, type Kind, wrongKindMessage } from "../kind.js";
import type { BiasCollector } from "./collector.js";
import { DcbBiases } from "./dcb.js";
import { IonexBiases } from "./ionex.js";
import { SinexBiases } from "./sinex.js";

const COLLECTORS: Partial<Record<Kind, new (notify: (notice: Notice) => void) => BiasCollector>> = {
  biases: SinexBiases,
  dcb: DcbBiases,
  ionex: IonexBiases,
};

/** The code biases of a Bias-SINEX, .DCB or IONEX file. Any other file, or one without biases, is an InputError. */
export async function readBiases(input: Input, onNotice: (notice: Notice) => void): Promise<CodeBias[]> {
  const Collector = COLLECTORS[input.kind];
  if (!Collector) {
    await input.close();
    throw new InputError(wrongKindMessage(input, "code biases (Bias-SINEX, .DCB or IONEX)"));
  }
  const collector = new Collector(onNotice);
  await decodeWhole(input, collector, onNotice);
  if (collector.biases.length === 0) {
    throw new InputError(
      `${input.name} is ${describeKind(input.kind)} without code biases that can be used; give another, or none: tecsonde then calibrates itself`,
    );
  }
  return collector.biases;
}
