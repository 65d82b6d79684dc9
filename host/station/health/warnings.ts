// What the receiver and the board say is wrong, as warnings that come and go with an event each.
import type { HealthReadings } from "../../records/status.js";
import type { ReportEvent } from "../../storage/errors.js";

/** A Pi slows itself down from here on, and the receivers are rated to 85 °C. */
const HOT_C = 80;
/** A state that flickers is one warning. */
const HELD_MS = 60_000;
const ANTENNA_FAULTS = {
  open: "no antenna is connected",
  short: "the antenna is short-circuited",
  off: "the antenna's power is off",
};

/** A sentence for each subject that needs attention. */
export type Faults = Record<string, string | false | undefined>;

export function hardwareFaults(readings: Partial<HealthReadings>, hasTec: boolean): Faults {
  const {
    antenna = "ok",
    jamming = "none",
    spoofing = "none",
    receiverTemperature = 0,
    boardTemperature = 0,
  } = readings;
  // Behind a splitter the receiver feeds no current, and so calls a working antenna open.
  const isPoweredElsewhere = antenna === "open" && hasTec;
  return {
    "the antenna fault":
      antenna !== "ok" && !isPoweredElsewhere && `the receiver reports that ${ANTENNA_FAULTS[antenna]}`,
    "the jamming": jamming !== "none" && `the receiver reports jamming (${jamming})`,
    "the spoofing": spoofing !== "none" && `the receiver reports spoofing (${spoofing}), so its TEC may be false`,
    "the receiver's overheating": receiverTemperature >= HOT_C && `the receiver is at ${receiverTemperature} °C`,
    "the computer's overheating": boardTemperature >= HOT_C && `the computer is at ${boardTemperature} °C`,
    "the under-voltage":
      readings.underVoltage === "now" && "the computer's supply voltage is too low; use a stronger supply or cable",
  };
}

export class Warnings {
  private readonly standing = new Map<string, { text: string; seenAt: number }>();

  constructor(private readonly report: ReportEvent) {}

  get texts(): string[] {
    return Array.from(this.standing.values(), ({ text }) => text);
  }

  update(faults: Faults): void {
    const now = performance.now();
    for (const [subject, text] of Object.entries(faults)) {
      if (text && !this.standing.has(subject)) this.report("warning", text);
      if (text) this.standing.set(subject, { text, seenAt: now });
    }
    for (const [subject, { seenAt }] of this.standing) {
      if (now - seenAt <= HELD_MS) continue;
      this.standing.delete(subject);
      this.report("warning over", `${subject} is no longer reported`);
    }
  }
}
