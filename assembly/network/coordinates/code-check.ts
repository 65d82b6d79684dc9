// Errors of tens of metres, which the filters cannot absorb. While the codes steadily put a station elsewhere, its
// site is there; as soon as they agree with the stated coordinates again, it returns to those.
import { Vector } from "../../math/vector";
import { Station } from "../station";
import { PERSISTENT_STEPS } from "./finding";

const GROSS_M: f64 = 50;
/** A header's position gives way sooner. */
const HEADER_GROSS_M: f64 = 15;
/** Code positions of a fixed antenna lie this close to their mean, and leave residuals below this. */
const SCATTER_M: f64 = 25;
/** What is left of a gross error once the site is where the codes put it. */
const CODE_POSITION_M: f64 = 5;
const FEWEST_STEPS = 3;
const MEAN_STEPS = 20;

export class CodeCheck {
  /** Of the latest run of code positions that agree with each other, and its length. */
  private readonly mean: Vector = new Vector();
  private steps: i32 = 0;
  private hasAgreed: bool = false;

  constructor(private readonly station: Station) {}

  /** Call it at each filter step. True if it moved the site. */
  update(): bool {
    const station = this.station;
    if (!station.locate() || !this.addToMean()) return false;
    const limitM = station.approximate && this.steps >= PERSISTENT_STEPS ? HEADER_GROSS_M : GROSS_M;
    const fromStatedM = this.mean.distanceTo(station.stated);
    if (station.displaced && fromStatedM < (station.approximate ? HEADER_GROSS_M : GROSS_M) / 2) {
      station.returnToStated();
      return true;
    }
    if (this.steps >= PERSISTENT_STEPS) this.conclude(fromStatedM);
    // Coordinates that have worked are not given up as quickly as those that never did.
    const isLasting = this.steps >= PERSISTENT_STEPS || !this.hasAgreed;
    if (!isLasting || this.mean.distanceTo(station.site.position) < limitM) return false;
    station.displace(this.mean, CODE_POSITION_M);
    return true;
  }

  /** False until the run is long enough to act on. */
  private addToMean(): bool {
    const station = this.station;
    // Wrong coordinates leave the codes consistent with each other. Bad codes and bad orbits do not.
    const offsetM = station.codePosition.distanceTo(station.site.position);
    if (station.codeResidualM > max(SCATTER_M, offsetM / 10)) return false;
    if (station.codePosition.distanceTo(this.mean) > SCATTER_M) this.steps = 0;
    difference.setSum(station.codePosition, this.mean, -1);
    this.steps = min(this.steps + 1, MEAN_STEPS);
    this.mean.setSum(this.mean, difference, 1.0 / this.steps);
    return this.steps >= FEWEST_STEPS;
  }

  private conclude(fromStatedM: f64): void {
    const station = this.station;
    if (fromStatedM > GROSS_M) {
      difference.setSum(this.mean, station.stated, -1);
      station.finding.contradict(difference);
    } else if (fromStatedM < GROSS_M / 2) {
      this.hasAgreed = true;
      station.finding.confirm(GROSS_M / 2);
    }
  }
}

const difference = new Vector();
