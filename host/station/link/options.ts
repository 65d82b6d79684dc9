import type { Settings } from "../../settings/table.js";

export interface SourceOptions
  extends Partial<Pick<Settings, "source" | "make" | "baud" | "configure" | "rateHz" | "sourceCa">> {
  /** The first silence that counts as a loss. By default 10 s, or three epochs if that is longer. */
  silenceMs?: number;
  /** The folder that holds `sys` and `dev`. */
  systemRoot?: string;
}
