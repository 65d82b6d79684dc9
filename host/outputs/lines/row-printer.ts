// Fills a template straight from a core's rows of numbers, so that a line costs no object (assembly/bytes/printing/).
import * as layout from "../../../assembly/contract/print-layout.js";
import { instantiate } from "../../platform/wasm.js";
import { rounded, type Stamp } from "../../records/table.js";
import { fill, type Slot, slotText, type Template } from "./template.js";

interface Kernel {
  memory: WebAssembly.Memory;
  firstFreeAddress(): number;
  putLines(...addresses: number[]): number;
}

/** A template in the kernel's memory. The head and the tail are the same in all lines of an epoch. */
interface Cells {
  head: Template["slots"];
  tail: Template["slots"];
  start: number;
  end: number;
  /** The head with this station filled in. */
  named?: { station: string; head: Template["slots"] };
  /** The address of the tail's literal, and what it holds. */
  tailLiteral: number;
  tailText?: string;
}

const PAGE_BYTES = 65536;

function withStation(slots: Template["slots"], stamp: Stamp): Template["slots"] {
  const count = slots.findIndex((slot) => typeof slot !== "string" && slot.name === "station") + 1;
  return [fill(slots.slice(0, count), stamp), ...slots.slice(count)];
}

class RowPrinter {
  private readonly labels = new Map<number, (first: number, second: number) => string>();
  private readonly loaded = new Map<Template, Cells>();
  private readonly kernel = instantiate<Kernel>("printing", {
    host: {
      describeLabel: (literal: number, cell: number, first: number, second: number) =>
        this.setLiteral(literal, this.labels.get(cell)?.(first, second) ?? ""),
      putLargeNumber: (at: number, value: number, decimals: number) =>
        at + this.bytes.write(rounded(value, decimals).toFixed(decimals), at),
    },
  });
  private bytes = Buffer.from(this.kernel.memory.buffer);
  private view = new DataView(this.kernel.memory.buffer);
  private doubles = new Float64Array(this.kernel.memory.buffer);
  /** Templates lie before this address; an epoch's rows and lines after it. */
  private free = 16 * Math.ceil(this.kernel.firstFreeAddress() / 16);

  print(template: Template, stamp: Stamp, values: Float64Array, count: number, stride: number): Uint8Array {
    const cells = this.loaded.get(template) ?? this.load(template);
    if (cells.named?.station !== stamp.station)
      cells.named = { station: stamp.station, head: withStation(cells.head, stamp) };
    const headText = fill(cells.named.head, stamp);
    const tailText = fill(cells.tail, stamp);
    if (tailText !== cells.tailText) this.setLiteral(cells.tailLiteral, tailText);
    cells.tailText = tailText;
    const lineBytes = 3 * headText.length + layout.LITERAL_BYTES + cells.end - cells.start;
    const rows = this.free;
    const head = rows + 8 * count * stride;
    this.reserve(head + (count + 1) * lineBytes);
    this.doubles.set(values.length === count * stride ? values : values.subarray(0, count * stride), rows / 8);
    const start = this.setLiteral(head, headText);
    const end = this.kernel.putLines(start, rows, head, 8 * stride, head, cells.start, cells.end, cells.tailLiteral);
    return new Uint8Array(this.bytes.buffer, start, end - start);
  }

  private load(template: Template): Cells {
    const { slots, table } = template;
    const own = slots.filter((slot): slot is Slot => typeof slot !== "string" && slot.name in table.fields);
    const start = this.allocate(own.length * layout.CELL_BYTES);
    const end = this.free;
    for (const [index, slot] of own.entries()) {
      const cell = start + index * layout.CELL_BYTES;
      const { columns, decimals = 0, label } = table.fields[slot.name];
      const cache = label ? this.allocate(layout.CACHED_LABELS * layout.LABEL_BYTES) : 0;
      if (label) this.labels.set(cell, (first, second) => slotText(slot, label(first, second)));
      this.bytes.writeUInt32LE(columns[0], cell + layout.CELL_COLUMN);
      this.bytes.writeUInt32LE(columns[1] ?? columns[0], cell + layout.CELL_SECOND_COLUMN);
      this.bytes.writeUInt32LE(decimals, cell + layout.CELL_DECIMALS);
      this.bytes.writeUInt32LE(cache, cell + layout.CELL_LABELS);
      this.setLiteral(cell + layout.CELL_BEFORE, slot.before);
      this.setLiteral(cell + layout.CELL_ABSENT, slot.absent);
    }
    const first = slots.indexOf(own[0]);
    const tailLiteral = this.allocate(layout.LITERAL_BYTES);
    const cells = { tailLiteral, head: slots.slice(0, first), tail: slots.slice(first + own.length), start, end };
    this.loaded.set(template, cells);
    return cells;
  }

  private allocate(byteCount: number): number {
    const start = this.free;
    this.free += byteCount;
    this.reserve(this.free);
    this.bytes.fill(0, start, this.free);
    return start;
  }

  private reserve(end: number): void {
    if (end <= this.bytes.length) return;
    this.kernel.memory.grow(Math.ceil((end - this.bytes.length) / PAGE_BYTES));
    this.bytes = Buffer.from(this.kernel.memory.buffer);
    this.view = new DataView(this.kernel.memory.buffer);
    this.doubles = new Float64Array(this.kernel.memory.buffer);
  }

  /** Returns the end. */
  private setLiteral(address: number, text: string): number {
    const length = this.bytes.write(text, address + layout.LITERAL_HEADER_BYTES);
    this.view.setUint32(address, length, true);
    return address + layout.LITERAL_HEADER_BYTES + length;
  }
}

/** It keeps nothing of a batch, so one serves every encoder. */
let printer: RowPrinter | undefined;

/** The lines of `count` rows of `stride` values each, valid until the next call. */
export function printRows(...rows: Parameters<RowPrinter["print"]>): Uint8Array {
  printer ??= new RowPrinter();
  return printer.print(...rows);
}
