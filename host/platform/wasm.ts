import { readFileSync } from "node:fs";
import { InputError } from "../model/errors.js";
import { packagePath } from "./package.js";

const compiled = new Map<string, WebAssembly.Module>();

/** A new instance of the module built from assembly/NAME/; "station" is assembly/ itself. */
export function instantiate<Exports>(name: string, imports: WebAssembly.Imports = {}): Exports {
  const module = compiled.get(name) ?? new WebAssembly.Module(readFileSync(packagePath(`dist/core/${name}.wasm`)));
  compiled.set(name, module);
  try {
    return new WebAssembly.Instance(module, imports).exports as Exports;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    // Node reserves 10 GB of addresses for each instance, though it uses a few MB.
    throw new InputError(
      "there is no room for WebAssembly's memory. Under a limit on virtual memory (ulimit -v), set NODE_OPTIONS=--disable-wasm-trap-handler (Node 20.15 or later), or lift the limit",
    );
  }
}
