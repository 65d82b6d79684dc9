import { type Input, openInputs } from "../files/input.js";
import type { Source } from "./survey.js";

export async function reopen({ path, name }: Source): Promise<Input> {
  const inputs = await openInputs(path);
  return inputs.find((input) => input.name === name) ?? inputs[0];
}

/** The same input, which calls `begin` before its first chunk and `end` after its last. */
export function withChunks(input: Input, begin: () => void | Promise<void>, end?: () => void): Input {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    await begin();
    yield* input.chunks;
    end?.();
  }
  return Object.create(input, { chunks: { value: { [Symbol.asyncIterator]: chunks } } });
}
