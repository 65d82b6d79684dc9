import { join } from "node:path";
import asc from "assemblyscript/asc";
import { ROOT } from "./environment.js";

/** Compiles test/assembly/probe.ts. `flags` go to the compiler. */
export async function compileProbe(flags = ["--enable", "simd"]) {
  let binary;
  const entry = join(ROOT, "test/assembly/probe.ts");
  const { error, stderr } = await asc.main(
    [entry, "--baseDir", ROOT, "--target", "probe", "-o", "probe.wasm", ...flags],
    {
      writeFile: (_, bytes) => {
        binary = bytes;
      },
    },
  );
  if (error) throw new Error(stderr.toString());
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary));
  return { ...exports, values: new Float64Array(exports.memory.buffer, exports.valueBuffer(), 64) };
}
