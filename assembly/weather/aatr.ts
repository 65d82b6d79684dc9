// The along-arc TEC rate: the RMS, over the last hour and all satellites, of ROT / obliquity².
import { square } from "../math/scalar";
import { SAMPLE_S } from "../tec/station";

const WINDOW_S: f64 = 3600;
const SLOTS = i32(WINDOW_S / SAMPLE_S);
const SHORTEST_SPAN_S: f64 = 600;

export class Aatr {
  value: f64 = NaN;
  private readonly times: StaticArray<f64> = new StaticArray<f64>(SLOTS);
  private readonly counts: StaticArray<f64> = new StaticArray<f64>(SLOTS);
  private readonly squares: StaticArray<f64> = new StaticArray<f64>(SLOTS);
  private slot: i32 = 0;

  begin(time: f64): void {
    const slot = (this.slot + 1) % SLOTS;
    this.slot = slot;
    this.times[slot] = time;
    this.counts[slot] = this.squares[slot] = 0;
  }

  add(rot: f64, verticalShare: f64): void {
    this.counts[this.slot]++;
    this.squares[this.slot] += square(rot * square(verticalShare));
  }

  evaluate(): void {
    let count = 0.0;
    let squares = 0.0;
    let spanS = 0.0;
    for (let slot = 0; slot < SLOTS; slot++) {
      const ageS = this.times[this.slot] - this.times[slot];
      if (ageS < 0 || ageS > WINDOW_S - 1 || this.counts[slot] === 0) continue;
      count += this.counts[slot];
      squares += this.squares[slot];
      spanS = max(spanS, ageS + SAMPLE_S);
    }
    this.value = spanS > SHORTEST_SPAN_S - 1 ? sqrt(squares / count) : NaN;
  }
}
