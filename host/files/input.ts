// A file or pipe, unpacked and recognised by its content.
import type { Decoder, Notice } from "../model/decoder.js";
import { InputError } from "../model/errors.js";
import type { ChunkReader, Chunks } from "./chunk-reader.js";
import { FormatError } from "./format-error.js";
import { formatOf, isDataKind, type Kind, kindOf } from "./kind.js";
import { fileOrigin, type Origin, originOf } from "./origin.js";
import { unpacked } from "./packing/unpack.js";
import { isBinary, narrowText, withoutEndlessLine } from "./text.js";

export interface Input {
  readonly name: string;
  readonly kind: Kind;
  /** Such as "RINEX 3.04", where the head of the file tells. */
  readonly format?: string;
  /** The layers that were taken off, outermost first. */
  readonly packing: readonly string[];
  /** The packed size. A pipe has none. */
  readonly size?: number;
  /** Of `size`. */
  readonly bytesRead: number;
  /** A chunk may be overwritten as soon as the next one is asked for. */
  readonly chunks: AsyncIterable<Uint8Array>;
  /** Set once `chunks` has ended, if damage to the packing ended it. The reader must report it. */
  readonly damage?: Notice;
  close(): Promise<void>;
}

const HEAD_BYTES = 2048;
/** Two header lines, also in UTF-16. */
const PIPE_HEAD_BYTES = 400;

/** Opens a path, or standard input for "-". A file is held open only while `chunks` is being read. */
export async function openInput(path: string): Promise<Input> {
  return readable(await new OpenedInput(await originOf(path)).recognise());
}

/** As `openInput`, but a zip file gives each member that holds GNSS data, in the order of their names. */
export async function openInputs(path: string): Promise<Input[]> {
  const whole = await new OpenedInput(await originOf(path)).recognise();
  if (whole.packing[0] !== "zip" || whole.size === undefined) return [readable(whole)];
  const members = await (await import("./packing/zip.js")).listMembers(path, whole.size);
  const inputs: OpenedInput[] = [];
  for (const { name, start, size } of members.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
    const member = await new OpenedInput(fileOrigin(`${path}/${name}`, path, start, size)).recognise();
    if (readable(member).holdsData()) inputs.push(member);
  }
  return inputs.length > 0 ? inputs : [readable(whole)];
}

function readable(input: OpenedInput): OpenedInput {
  if (input.kind === "empty" && input.damage) {
    throw new InputError(`${input.name} cannot be unpacked: ${input.damage.message}`);
  }
  return input;
}

/** Feeds an input to its decoder, and pauses after each chunk so that the caller can wait for its output. */
export async function* decodeInput(
  input: Input,
  decoder: Decoder,
  onNotice: (notice: Notice) => void,
): AsyncGenerator<void, void, undefined> {
  const naming = (step: () => void) => {
    try {
      step();
    } catch (error) {
      throw error instanceof FormatError ? new InputError(`${input.name}: ${error.message}`) : error;
    }
  };
  for await (const chunk of input.chunks) yield naming(() => decoder.push(chunk));
  if (input.damage) onNotice(input.damage);
  naming(() => decoder.end());
}

export async function decodeWhole(input: Input, decoder: Decoder, onNotice: (notice: Notice) => void): Promise<void> {
  for await (const _ of decodeInput(input, decoder, onNotice));
}

class OpenedInput implements Input {
  readonly name: string;
  readonly size?: number;
  readonly chunks = { [Symbol.asyncIterator]: () => this.read() };
  kind: Kind = "empty";
  format?: string;
  packing: string[] = [];
  bytesRead = 0;
  damage?: Notice;
  private head = new Uint8Array(0);
  private reader?: ChunkReader;

  constructor(private readonly origin: Origin) {
    this.name = origin.name;
    this.size = origin.size;
  }

  async recognise(): Promise<this> {
    const reader = await this.start();
    const head = this.size === undefined ? await pipeHead(reader) : await reader.peek(HEAD_BYTES);
    this.head = Uint8Array.from(head.subarray(0, HEAD_BYTES));
    this.kind = kindOf(this.head);
    this.format = formatOf(this.head);
    if (this.size !== undefined) {
      await this.close();
      this.bytesRead = 0;
    }
    return this;
  }

  async close(): Promise<void> {
    const reader = this.reader;
    this.reader = undefined;
    this.origin.abort();
    await reader?.close();
  }

  /** Archives also hold station logs and notes, which are text of no known kind. */
  holdsData(): boolean {
    return this.kind === "capture" ? isBinary(this.head) : isDataKind(this.kind);
  }

  onDamage(message: string): void {
    this.damage ??= { kind: "damage", message };
  }

  private async start(): Promise<ChunkReader> {
    this.bytesRead = 0;
    this.damage = undefined;
    const { reader, packing } = await unpacked(this.counted(), this);
    this.packing = packing;
    this.reader = reader;
    return reader;
  }

  private async *counted(): Chunks {
    for await (const chunk of this.origin.read()) {
      this.bytesRead += chunk.length;
      yield chunk;
    }
  }

  private async *read(): Chunks {
    const chunks = (this.reader ?? (await this.start())).rest();
    try {
      yield* this.kind === "capture" ? withoutEndlessLine(chunks, this.name) : narrowText(chunks, this.head);
    } finally {
      await this.close();
    }
  }
}

/** Waits for no more of a live stream than it takes to tell text from a receiver's frames. */
async function pipeHead(reader: ChunkReader): Promise<Uint8Array> {
  let head = await reader.peek(8);
  while (head.length < PIPE_HEAD_BYTES && !isBinary(head)) {
    const known = head.length;
    head = await reader.peek(known + 1);
    if (head.length === known) break;
  }
  return head;
}
