import { basename } from "node:path";
import type { Provenance } from "../outputs/record-writer.js";
import type { Pipeline } from "../pipeline/pipeline.js";
import { packageVersion } from "../platform/package.js";
import type { Settings } from "../settings/table.js";

export type Choices = Pick<Settings, "maskDeg" | "intervalS" | "records" | "nominalTime" | "position" | "bias">;

export function optionsText(
  { maskDeg, intervalS, records, nominalTime, position, bias }: Choices,
  final: boolean,
): string {
  return [
    final ? "replay --final" : "replay",
    `--mask ${maskDeg} --interval ${intervalS} --records ${records}`,
    nominalTime && "--nominal-time",
    position && `--position ${position.latitudeDeg},${position.longitudeDeg},${position.heightM}`,
    ...bias.map((path) => `--bias ${basename(path)}`),
  ]
    .filter(Boolean)
    .join(" ");
}

export function provenanceOf(
  pipeline: Pick<Pipeline, "station" | "position">,
  input: string,
  options: string,
): () => Provenance {
  const version = packageVersion();
  return () => ({ station: pipeline.station, position: pipeline.position, input, version, options });
}
