// What a stream's reading says of each day, for its row in the summary.
import type { StationPosition } from "../core/station-core.js";
import { rounded } from "../records/table.js";
import type { DayTally } from "./day-file.js";
import type { DaySummary } from "./job.js";

const MOST_WARNINGS = 3;
/** These mean that data was lost or that numbers may be wrong. */
const SERIOUS_KINDS = ["damage", "position", "calibration reset"];
const LOSS_OF_EPOCHS = /\bepochs?\b.*\b(overlap|came before)/;
const LEAST_CALIBRATED_SHARE = 0.5;
const NO_ORBITS = "no orbits or position cover this day, so its TEC is not calibrated. Add its navigation or SP3 file";
const NO_RECORDS =
  "no satellite above the mask has two usable signals at an epoch on the interval. `tecsonde inspect` says what the files hold";

export class DayNotes {
  /** Why a file of this day could not be read to its end. */
  fault?: string;
  position?: StationPosition;
  private readonly serious = new Set<string>();
  private readonly advice = new Set<string>();

  warn(kind: string, message: string): void {
    const known = SERIOUS_KINDS.includes(kind) || LOSS_OF_EPOCHS.test(message) ? this.serious : this.advice;
    if (kind !== "clock step" && known.size <= MOST_WARNINGS) known.add(message);
  }

  /** `cause`: why the whole stream gave no TEC, if it gave none. */
  summary(tally: DayTally, cause?: string): Omit<DaySummary, "station" | "day" | "stream"> {
    const { figures, calibratedShare } = tally;
    const { position } = this;
    let reason: string | undefined;
    if (figures.epochs === 0) reason = this.fault ?? cause ?? NO_RECORDS;
    else if (calibratedShare === 0) reason = NO_ORBITS;
    const serious = [...this.serious].filter((message) => message !== reason);
    if (!reason && calibratedShare < LEAST_CALIBRATED_SHARE)
      serious.unshift(
        `only ${Math.ceil(100 * calibratedShare)} % of the records are calibrated: the others lack orbits`,
      );
    const warnings = [...serious, ...this.advice];
    if (warnings.length > MOST_WARNINGS)
      warnings.splice(MOST_WARNINGS, warnings.length, "and more: replay the day to see all");
    return {
      ...figures,
      latitude: position && rounded(position.latitudeDeg, 7),
      longitude: position && rounded(position.longitudeDeg, 7),
      height: position && rounded(position.heightM, 2),
      reason,
      warnings: warnings.join(" | "),
      seriousWarning: serious[0],
    };
  }
}
