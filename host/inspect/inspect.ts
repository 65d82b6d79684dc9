import { isOrbitKind } from "../files/decoders.js";
import type { Input } from "../files/input.js";
import { isBiasKind, wrongKindMessage } from "../files/kind.js";
import { InputError } from "../model/errors.js";
import { inspectBiases } from "./bias-survey.js";
import { inspectMeasurements, type MeasurementOptions } from "./measurements.js";
import { inspectOrbits } from "./orbit-survey.js";
import type { Findings, OnNotice, Report, Verdict } from "./report.js";
import { noTec } from "./summary.js";

const MOST_NOTICES = 20;

/** The first few different messages, then a count. */
class Messages {
  private readonly kept = new Set<string>();
  private further = 0;

  add(message: string): void {
    if (this.kept.size < MOST_NOTICES) this.kept.add(message);
    else this.further++;
  }

  list(): string[] {
    return [...this.kept, ...(this.further > 0 ? [`and ${this.further} more`] : [])];
  }
}

async function findingsOf(input: Input, options: MeasurementOptions, onNotice: OnNotice): Promise<Findings> {
  if (input.kind === "capture" || input.kind === "observations") return inspectMeasurements(input, options, onNotice);
  if (isOrbitKind(input.kind)) return inspectOrbits(input, onNotice);
  if (isBiasKind(input.kind)) return inspectBiases(input, onNotice);
  await input.close();
  return { verdict: noTec(wrongKindMessage({ name: "it", kind: input.kind }, "observations"), false) };
}

/** The verdict on a file that cannot be opened or read. */
export function refusal(name: string, error: unknown): Verdict {
  if (!(error instanceof InputError)) throw error;
  const { message } = error;
  const rest = message.slice(name.length);
  return noTec(message.startsWith(name) ? rest.replace(/^: /, "").replace(/^ /, "it ") : message, false);
}

/** Reads the whole input. */
export async function inspect(input: Input, options: MeasurementOptions): Promise<Report> {
  const notices = { damage: new Messages(), advice: new Messages() };
  const { verdict, ...findings } = await findingsOf(input, options, ({ kind, message }) =>
    notices[kind].add(message),
  ).catch((error): Findings => ({ verdict: refusal(input.name, error) }));
  return {
    file: input.name,
    kind: input.kind,
    format: input.format ?? ([...new Set(findings.frames?.map(({ protocol }) => protocol))].join(", ") || undefined),
    bytes: input.size ?? input.bytesRead,
    packing: input.packing,
    ...findings,
    damage: notices.damage.list(),
    advice: notices.advice.list(),
    verdict,
  };
}
