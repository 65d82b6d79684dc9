// Text that the host has prepared (model/line-layout.ts).
import { LITERAL_HEADER_BYTES } from "../../host/model/line-layout";

/** Returns the end. It may spill up to 16 bytes past it. */
export function putLiteral(at: usize, literal: usize): usize {
  const length = usize(load<u32>(literal));
  let done: usize = 0;
  do {
    v128.store(at + done, v128.load(literal + done, LITERAL_HEADER_BYTES));
    done += 16;
  } while (done < length);
  return at + length;
}
