// A record type is one table of fields. Its TypeScript type, and its form in every format, follow from that table.

export interface Field<Value = unknown, Optional extends boolean = boolean> {
  kind: "number" | "text" | "time";
  optional: Optional;
  /** It says whose record this is, rather than what was measured: a tag in InfluxDB. */
  tag?: boolean;
  decimals?: number;
  /** Its place among the values that a core reports. A text may need two. */
  columns: readonly number[];
  /** The text that those values stand for. */
  label?(first: number, second: number): Value | undefined;
}

export type Fields = Record<string, Field>;

export interface Table<Type extends string = string, Own extends Fields = Fields> {
  type: Type;
  /** In the order of a JSON line, after `type`, `station` and `time`. */
  fields: Own;
  /** The order of CSV's columns, where a release has fixed another. Fields that it leaves out follow it. */
  csvOrder?: readonly string[];
}

export interface Stamp {
  station: string;
  /** UTC, as `2020-01-01T11:59:42.000Z`. */
  time: string;
}

type ValueOf<Of> = Of extends Field<infer Value> ? Value : never;

export type RecordOf<Of extends Table> = { type: Of["type"] } & Stamp & {
    [Name in keyof Of["fields"] as Of["fields"][Name]["optional"] extends true ? never : Name]: ValueOf<
      Of["fields"][Name]
    >;
  } & {
    [Name in keyof Of["fields"] as Of["fields"][Name]["optional"] extends true ? Name : never]?: ValueOf<
      Of["fields"][Name]
    >;
  };

export function table<Type extends string, Own extends Fields>(
  type: Type,
  fields: Own,
  csvOrder?: readonly (keyof Own & string)[],
): Table<Type, Own> {
  return { type, fields, csvOrder };
}

export function number(decimals: number, ...columns: number[]): Field<number, false> {
  return { kind: "number", optional: false, decimals, columns };
}

export function text(label?: Field<string>["label"], ...columns: number[]): Field<string, false> {
  return { kind: "text", optional: false, label, columns };
}

/** One of some words. A core reports its place among them. */
export function oneOf<const Word extends string>(words: readonly Word[], ...columns: number[]): Field<Word, false> {
  return { kind: "text", optional: false, label: (index) => words[index], columns };
}

/** A core reports it in GPS seconds. */
export function time(...columns: number[]): Field<string, false> {
  return { kind: "time", optional: false, columns };
}

export function optional<Value>(field: Field<Value>): Field<Value, true> {
  return { ...field, optional: true };
}

export function tag<Value>(field: Field<Value, false>): Field<Value, false> {
  return { ...field, tag: true };
}

const SCALES = [1, 10, 100, 1000];

export function rounded(value: number, decimals: number): number {
  const scale = SCALES[decimals] ?? 10 ** decimals;
  // Adding zero turns -0 into 0.
  return (Math.sign(value) * Math.round(Math.abs(value) * scale)) / scale + 0;
}

function reported({ kind, columns, label }: Field, values: ArrayLike<number>, utc?: (time: number) => string): unknown {
  const value = values[columns[0]];
  if (!Number.isFinite(value)) return undefined;
  return kind === "number" ? value : kind === "time" ? utc?.(value) : label?.(value, values[columns[1]]);
}

/** A record of what is `given` and of the `values` that a core reports. Numbers are rounded; unknowns are left out. */
export function recordOf<Of extends Table>(
  { type, fields }: Of,
  given: Stamp & Partial<RecordOf<Of>>,
  values: ArrayLike<number> = [],
  utc?: (time: number) => string,
): RecordOf<Of> {
  const record: Record<string, unknown> = { type, station: given.station, time: given.time };
  for (const name in fields) {
    const value: unknown = Reflect.get(given, name) ?? reported(fields[name], values, utc);
    if (typeof value === "string") record[name] = value;
    else if (Number.isFinite(value)) record[name] = rounded(value as number, fields[name].decimals ?? 0);
  }
  return record as RecordOf<Of>;
}
