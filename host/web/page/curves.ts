// The frames that the page holds, and the tables that its charts need of them.
import { Extremes } from "../../outputs/plot/extremes.js";
import type { QuantityKey } from "../../outputs/plot/quantities.js";
import { COLUMNS, type Column, Frame, type FrameType } from "../frames.js";

export type Shown = Column & QuantityKey;
export type Span = readonly [from: number, until: number];
export type Values = (number | null)[];

export interface Table {
  times: number[];
  /** By satellite, and by the rows that are no satellites. A null breaks the line. */
  series: Map<number, Values>;
}

export interface Sample {
  time: number;
  satellite: number;
  value: number;
  azimuthDeg: number;
  elevationDeg: number;
}

/** A pause of this many times the steps beside it is a gap. */
const GAP_STEPS = 2.5;

const typeOf = (key: Shown): FrameType => ((COLUMNS.tec as readonly Column[]).includes(key) ? "tec" : "scint");

export class Curves {
  /** From the first time to the last, without strays. */
  span?: Span;
  private frames: Record<FrameType, Frame[]> = { tec: [], scint: [] };
  private readonly tables = new Map<Shown, Table>();

  /** Vertical TEC, unless the records were made without orbits. */
  get tecKey(): Shown {
    return this.has("vtec") || !this.has("levelledTec") ? "vtec" : "levelledTec";
  }

  get newest(): number {
    return Math.max(0, ...Object.values(this.frames).map((frames) => frames.at(-1)?.time ?? 0));
  }

  /** The new frames take the place of all that came after `after`. Only the last `keptS` seconds stay. */
  replace(after: number, buffer: ArrayBuffer, keptS = Number.POSITIVE_INFINITY): void {
    const held = Object.values(this.frames).flatMap((frames) => frames.filter(({ time }) => time <= after));
    const sorted = [...held, ...Frame.allIn(buffer)].sort((a, b) => a.time - b.time);
    const all = sorted.filter(({ time }) => time >= sorted[sorted.length - 1].time - keptS);
    this.frames = { tec: all.filter(({ type }) => type === "tec"), scint: all.filter(({ type }) => type === "scint") };
    this.tables.clear();
    const { low, high } = new Extremes(all.map(({ time }) => time)).range();
    // A live station's newest frame is no stray, however long the pause before it.
    this.span = all.length === 0 ? undefined : [low, Number.isFinite(keptS) ? this.newest : high];
  }

  has(key: Shown): boolean {
    return this.table(key).series.size > 0;
  }

  table(key: Shown): Table {
    const table = this.tables.get(key) ?? this.makeTable(key);
    this.tables.set(key, table);
    return table;
  }

  /** The known values of satellites, in order of time. */
  *samples(key: Shown, [from, until]: Span): Generator<Sample> {
    const columns: readonly Column[] = COLUMNS[typeOf(key)];
    const [column, azimuth, elevation] = [key, "az" as const, "el" as const].map((name) => columns.indexOf(name));
    for (const frame of this.frames[typeOf(key)]) {
      const { time } = frame;
      for (let row = 0; time >= from && time <= until && row < frame.rows; row++) {
        const [satellite, value] = [frame.satellite(row), frame.get(row, column)];
        if (satellite < 0 || Number.isNaN(value)) continue;
        yield { time, satellite, value, azimuthDeg: frame.get(row, azimuth), elevationDeg: frame.get(row, elevation) };
      }
    }
  }

  private makeTable(key: Shown): Table {
    const frames = this.frames[typeOf(key)];
    const stepBefore = (index: number): number => frames[index]?.time - frames[index - 1]?.time || 0;
    const times: number[] = [];
    const places = frames.map(({ time }, index) => {
      const beside = Math.max(stepBefore(index - 1), stepBefore(index + 1));
      if (beside > 0 && stepBefore(index) > GAP_STEPS * beside) times.push(time - stepBefore(index) / 2);
      return times.push(time) - 1;
    });
    const series = new Map<number, Values>();
    for (const [index, frame] of frames.entries()) {
      const column = frame.columns.indexOf(key);
      for (let row = 0; row < frame.rows; row++) {
        const [satellite, value] = [frame.satellite(row), frame.get(row, column)];
        if (Number.isNaN(value)) continue;
        const values = series.get(satellite) ?? Array<number | null>(times.length).fill(null);
        values[places[index]] = value;
        series.set(satellite, values);
      }
    }
    return { times, series };
  }
}
