// The curves as the server keeps them and the page receives them: for each time one array of 32-bit floats,
// with a header and then a row for each satellite. NaN is unknown.

/** What follows the satellite in a row, by the field's name in the records. */
export const COLUMNS = {
  tec: ["vtec", "levelledTec", "dtec", "roti", "az", "el"],
  scint: ["s4", "sigmaPhi", "az", "el"],
} as const;

export type FrameType = keyof typeof COLUMNS;
export type Column = (typeof COLUMNS)[FrameType][number];
export const FRAME_TYPES = Object.keys(COLUMNS) as FrameType[];

/** Rows of a `tec` frame that are no satellites. Their value is in `vtec`. */
export const ZENITH = -1;
export const ZENITH_SIGMA = -2;
export const KLOBUCHAR = -3;

/** The type, the time in two parts, and the count of rows. */
const HEADER = 4;
/** One float does not hold a Unix time. The rest of a division by this keeps a quarter of a millisecond. */
const TIME_UNIT_S = 4096;
const SPARE_ROWS = 4;

export class Frame {
  readonly type: FrameType;
  readonly columns: readonly Column[];
  /** Unix seconds. */
  readonly time: number;

  static empty(type: FrameType, time: number): Frame {
    return new Frame(Float32Array.of(FRAME_TYPES.indexOf(type), Math.floor(time / TIME_UNIT_S), time % TIME_UNIT_S, 0));
  }

  /** The frames whose `bytes` were joined. */
  static *allIn(buffer: ArrayBuffer): Generator<Frame> {
    for (let rest = new Float32Array(buffer); rest.length > 0; ) {
      const { length } = new Frame(rest);
      yield new Frame(rest.subarray(0, length));
      rest = rest.subarray(length);
    }
  }

  private constructor(private values: Float32Array) {
    this.type = FRAME_TYPES[values[0]];
    this.columns = COLUMNS[this.type];
    this.time = values[1] * TIME_UNIT_S + values[2];
  }

  get rows(): number {
    return this.values[3];
  }

  get bytes(): Uint8Array {
    return new Uint8Array(this.values.buffer, this.values.byteOffset, this.length * Float32Array.BYTES_PER_ELEMENT);
  }

  private get length(): number {
    return this.startOf(this.rows);
  }

  satellite(row: number): number {
    return this.values[this.startOf(row)];
  }

  get(row: number, column: number): number {
    return this.values[this.startOf(row) + 1 + column];
  }

  set(row: number, column: number, value: number): void {
    this.values[this.startOf(row) + 1 + column] = value;
  }

  /** Adds the row if there is none yet. */
  rowOf(satellite: number): number {
    for (let row = 0; row < this.rows; row++) if (this.satellite(row) === satellite) return row;
    if (this.length === this.values.length) {
      const larger = new Float32Array(this.startOf(this.rows + SPARE_ROWS)).fill(Number.NaN);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length] = satellite;
    return this.values[3]++;
  }

  private startOf(row: number): number {
    return HEADER + row * (1 + this.columns.length);
  }
}
