// A rough site: crowns of trees, which weaken and scatter the signals that pass through them.
import { DEGREE, direction, dot, type Vector } from "../geometry.js";
import type { Random } from "../random.js";

const CROWNS = 7;

export class Trees {
  private readonly crowns: { centre: Vector; radiusRad: number }[];

  constructor(random: Random) {
    this.crowns = Array.from({ length: CROWNS }, () => ({
      centre: direction(random.between(10, 45) * DEGREE, random.angle()),
      radiusRad: random.between(18, 30) * DEGREE,
    }));
  }

  /** From 0 in the open to 1 in thick foliage, for a unit vector east, north and up. */
  cover(toward: Vector): number {
    const depths = this.crowns.map(({ centre, radiusRad }) => 1 - Math.acos(dot(centre, toward)) / radiusRad);
    const edge = Math.max(0, Math.min(1, 4 * Math.max(...depths)));
    return edge * edge * (3 - 2 * edge);
  }
}
