import { LIGHT_SPEED, SATELLITES_PER_SYSTEM, TEC_SYSTEMS } from "../contract/constellations";
import { MAX_ROWS } from "../contract/layout";
import { LeastSquares } from "../math/least-squares";
import { square } from "../math/scalar";
import { Vector } from "../math/vector";
import { EARTH_ROTATION_RAD_S } from "./geodesy";
import { satelliteState } from "./orbits";
import { SatelliteState } from "./satellite-state";

const OLDEST_ORBIT_S: f64 = 14400;
/** A range with a larger residual is dropped. */
const WORST_RESIDUAL_M: f64 = 150;
const ZENITH_DELAY_M: f64 = 2.3;

const state = new SatelliteState();
const direction = new Vector();

class Range {
  readonly source: Vector = new Vector();
  rangeM: f64 = 0;
  system: i32 = 0;
}

/** A position from one epoch's ionosphere-free codes, good to some metres. It needs no first guess. */
export class CodePosition {
  readonly position: Vector = new Vector();
  private readonly clocksM: StaticArray<f64> = new StaticArray<f64>(TEC_SYSTEMS);
  private readonly fit: LeastSquares = new LeastSquares(3 + TEC_SYSTEMS);
  private readonly ranges: StaticArray<Range> = new StaticArray<Range>(MAX_ROWS);
  /** The ranges in use. */
  count: i32 = 0;
  /** After `solve`: the largest residual among them. */
  worstResidualM: f64 = 0;
  /** After `solve`, whatever it returned: whether the ranges agree on `position` with at least one to spare. */
  isConfirmed: bool = false;
  private unknowns: i32 = 0;

  constructor() {
    for (let i = 0; i < MAX_ROWS; i++) this.ranges[i] = new Range();
  }

  begin(): void {
    this.count = 0;
  }

  add(satellite: i32, time: f64, codeM: f64): void {
    if (this.count === MAX_ROWS || !satelliteState(satellite, time - codeM / LIGHT_SPEED, state)) return;
    if (!state.healthy || isNaN(state.clockS) || state.ageS > OLDEST_ORBIT_S) return;
    const range = this.ranges[this.count++];
    range.source.copy(state.position);
    range.rangeM = codeM + state.clockS * LIGHT_SPEED;
    range.system = satellite / SATELLITES_PER_SYSTEM;
  }

  /** False if there is no solution, or none near the Earth's surface. */
  solve(): bool {
    this.isConfirmed = false;
    for (let dropped = 0; dropped < 6 && this.converge(); dropped++) {
      let worst = 0;
      let worstM = 0.0;
      for (let i = 0; i < this.count; i++) {
        const residualM = abs(this.residualM(this.ranges[i]));
        if (residualM < worstM) continue;
        worst = i;
        worstM = residualM;
      }
      if (worstM < WORST_RESIDUAL_M) {
        this.worstResidualM = worstM;
        this.isConfirmed = this.count > this.unknowns + dropped / 2;
        return abs(this.position.length() - 6.4e6) < 1e5;
      }
      const spare = this.ranges[worst];
      this.ranges[worst] = this.ranges[--this.count];
      this.ranges[this.count] = spare;
    }
    return false;
  }

  /** Also sets `direction`, towards the satellite. */
  private residualM(range: Range): f64 {
    const position = this.position;
    direction.setSum(range.source, position, -1);
    const distanceM = direction.length();
    direction.scale(1 / distanceM);
    const turnM = (EARTH_ROTATION_RAD_S * (range.source.x * position.y - range.source.y * position.x)) / LIGHT_SPEED;
    return range.rangeM - distanceM - turnM - ZENITH_DELAY_M / this.sinElevation() - this.clocksM[range.system];
  }

  private sinElevation(): f64 {
    return max(direction.dot(this.position) / max(this.position.length(), 1), 0.1);
  }

  private converge(): bool {
    const fit = this.fit;
    this.position.set(0, 0, 0);
    this.clocksM.fill(0);
    for (let round = 0; round < 10; round++) {
      fit.clear();
      let systems = 0;
      for (let i = 0; i < this.count; i++) {
        const range = this.ranges[i];
        const residualM = this.residualM(range);
        fit.row.fill(0);
        fit.row[0] = -direction.x;
        fit.row[1] = -direction.y;
        fit.row[2] = -direction.z;
        fit.row[3 + range.system] = 1;
        fit.observe(residualM, square(this.sinElevation()));
        systems |= 1 << range.system;
      }
      for (let system = 0; system < TEC_SYSTEMS; system++) if (!(systems & (1 << system))) fit.damp(3 + system, 1);
      this.unknowns = 3 + popcnt(systems);
      if (this.count < this.unknowns || !fit.solve()) return false;
      direction.set(fit.solution[0], fit.solution[1], fit.solution[2]);
      this.position.setSum(this.position, direction, 1);
      for (let system = 0; system < TEC_SYSTEMS; system++) this.clocksM[system] += fit.solution[3 + system];
      if (direction.length() < 1) return true;
    }
    return false;
  }
}
