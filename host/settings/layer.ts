// One origin of settings, such as the flags or a file, with each value checked and its place remembered.
import { UsageError } from "../model/errors.js";
import type { Definition } from "./definition.js";
import { type SettingName, TABLE } from "./table.js";

export interface Given {
  value: unknown;
  /** Names the flag, variable or key, for messages. */
  place: string;
}

export type Layer = Map<SettingName, Given>;

/** Puts the place in front of a reader's complaint. */
export function readAt<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${place} ${error.message}`) : error;
  }
}

export function readGiven(name: SettingName, raw: unknown, place: string, folder?: string): Given {
  const definition: Definition = TABLE[name];
  return { value: readAt(place, () => definition.read(raw, folder)), place };
}
