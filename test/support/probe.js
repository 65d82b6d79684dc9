import { join } from "node:path";
import asc from "assemblyscript/asc";
import { ROOT } from "./environment.js";

/** Compiles an entry of test/assembly/. `flags` go to the compiler. */
export async function compileProbe(flags = ["--enable", "simd"], name = "probe") {
  let binary;
  const entry = join(ROOT, `test/assembly/${name}.ts`);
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
