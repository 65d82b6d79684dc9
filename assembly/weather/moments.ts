import { square } from "../math/scalar";

/** The running mean and standard deviation of a series. */
export class Moments {
  count: f64 = 0;
  private sum: f64 = 0;
  private squares: f64 = 0;

  clear(): void {
    this.count = this.sum = this.squares = 0;
  }

  @inline
  add(value: f64): void {
    this.count++;
    this.sum += value;
    this.squares += value * value;
  }

  merge(other: Moments): void {
    this.count += other.count;
    this.sum += other.sum;
    this.squares += other.squares;
  }

  mean(): f64 {
    return this.sum / this.count;
  }

  rms(): f64 {
    return sqrt(this.squares / this.count);
  }

  sigma(): f64 {
    return sqrt(max(this.squares / this.count - square(this.mean()), 0));
  }
}
