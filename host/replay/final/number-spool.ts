import { doublesOf, ScratchFile } from "../../storage/scratch.js";

const BLOCK_ENTRIES = 2048;

/** Goes on where it stopped. `take` gets each entry as a place among values, and leaves it for later with false. */
export type SpoolReader = (take: (values: Float64Array, at: number) => boolean) => void;

/** Entries of a few numbers each, kept on disk. They are written first, and then read once, either way. */
export class NumberSpool {
  private readonly file = new ScratchFile();
  private readonly block: Float64Array;
  private length = 0;

  constructor(private readonly width: number) {
    this.block = new Float64Array(BLOCK_ENTRIES * width);
  }

  add(entry: ArrayLike<number>): void {
    if (this.length === this.block.length) this.flush();
    for (let index = 0; index < this.width; index++) this.block[this.length++] = entry[index];
  }

  reader(direction: "forward" | "backward"): SpoolReader {
    this.flush();
    const blocks = this.file[direction]();
    let values: Float64Array = new Float64Array(0);
    let done = 0;
    return (take) => {
      for (; ; done += this.width) {
        if (done === values.length) {
          const next = blocks.next();
          if (next.done) return;
          [values, done] = [doublesOf(next.value), 0];
        }
        if (!take(values, direction === "forward" ? done : values.length - this.width - done)) return;
      }
    };
  }

  close(): void {
    this.file.close();
  }

  private flush(): void {
    if (this.length > 0) this.file.append(this.block.subarray(0, this.length));
    this.length = 0;
  }
}
