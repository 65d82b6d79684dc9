// The recent past, as the console shows it.
import type { StationStatus, StatusEvent } from "../../records/status.js";
import { printable, withoutSecrets } from "../../text/printable.js";

const STEP_S = 30;
/** Six hours. */
const MOST_STEPS = 720;
const MOST_EVENTS = 20;

export class ZenithHistory {
  private vtec: (number | null)[] = [];
  private step = Number.NaN;

  get status(): StationStatus["history"] {
    return { stepS: STEP_S, vtec: this.vtec };
  }

  /** `read` is called only when a new step begins. */
  follow(gpsTime: number, read: () => number | undefined): void {
    const step = Math.floor(gpsTime / STEP_S);
    if (step === this.step || Number.isNaN(step)) return;
    const skipped = step - this.step - 1;
    const continues = skipped >= 0 && skipped < MOST_STEPS;
    const earlier = continues ? [...this.vtec, ...Array(skipped).fill(null)] : [];
    this.vtec = [...earlier, read() ?? null].slice(-MOST_STEPS);
    this.step = step;
  }
}

export class RecentEvents {
  private events: (Omit<StatusEvent, "ageS"> & { at: number })[] = [];

  get status(): StatusEvent[] {
    return this.events.map(({ at, ...event }) => ({ ...event, ageS: Math.round((performance.now() - at) / 1000) }));
  }

  add(kind: string, message: string, time: string | undefined): void {
    const event = { time, kind, message: printable(withoutSecrets(message)), at: performance.now() };
    this.events = [...this.events, event].slice(-MOST_EVENTS);
  }
}
