import { TEC_SYSTEMS } from "../../contract/constellations";
import { MAX_ROWS } from "../../contract/layout";
import { median } from "../../math/scalar";
import { Track } from "../../tec/track";
import { Alert } from "./alert";

/** With fewer rays, the other systems may all miss what one sees. */
const FEWEST_OTHERS = 4;
const LEAST_RELATIVE_SHARE: f64 = 0.25;

/** The rays that were asked whether they show something, and those that do. */
export class Witnesses {
  count: i32 = 0;
  asked: i32 = 0;
  private readonly satellites: StaticArray<i32> = new StaticArray<i32>(MAX_ROWS);
  private readonly values: StaticArray<f64> = new StaticArray<f64>(MAX_ROWS);
  private readonly askedOfSystem: StaticArray<i32> = new StaticArray<i32>(TEC_SYSTEMS);
  private readonly countOfSystem: StaticArray<i32> = new StaticArray<i32>(TEC_SYSTEMS);

  clear(): void {
    this.count = this.asked = 0;
    this.askedOfSystem.fill(0);
    this.countOfSystem.fill(0);
  }

  add(track: Track, shows: bool, value: f64): void {
    this.asked++;
    this.askedOfSystem[track.system]++;
    if (!shows) return;
    this.countOfSystem[track.system]++;
    this.satellites[this.count] = track.satellite;
    this.values[this.count++] = value;
  }

  /** The ionosphere does not know the systems apart. What one shows and the others do not is the receiver's doing. */
  crossSystems(): bool {
    let most = 0;
    for (let system = 1; system < TEC_SYSTEMS; system++) {
      if (this.countOfSystem[system] > this.countOfSystem[most]) most = system;
    }
    const others = this.asked - this.askedOfSystem[most];
    const share = f64(this.countOfSystem[most]) / this.askedOfSystem[most];
    return (
      others < FEWEST_OTHERS || f64(this.count - this.countOfSystem[most]) >= LEAST_RELATIVE_SHARE * share * others
    );
  }

  /** Raises the alert with the median of their values, and their names. */
  testify(alert: Alert, time: f64, measure: i32, scale: f64 = 1): void {
    alert.raise(time, measure, median(this.values, this.count), scale);
    for (let i = 0; i < this.count; i++) alert.name(this.satellites[i]);
  }
}

export const witnesses = new Witnesses();
