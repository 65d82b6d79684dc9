import type { Reader } from "./values.js";

/** One row of the table of settings. */
export interface Definition<T = unknown> {
  /** In the configuration file; `mqtt.url` is `url` under `[mqtt]`. The variable's name follows from it. */
  key: string;
  /** As commander writes it. `...` after the value lets the flag repeat. */
  flag?: string;
  read: Reader<T>;
  help: string;
  /** The default, as a user would write it. */
  fallback?: unknown;
  /** What the commented configuration shows where there is no default. */
  example?: unknown;
  /** The value names a PEM file, which is checked at the start. */
  isPem?: boolean;
}

export function variableOf({ key }: Definition): string {
  return `TECSONDE_${key.replace(".", "_").toUpperCase()}`;
}

/** `--mask` of `--mask <DEGREES>`. */
export function flagOf({ flag }: Definition): string | undefined {
  return flag?.split(" ")[0];
}
