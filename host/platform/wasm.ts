import { readFileSync } from "node:fs";
import { packagePath } from "./package.js";

const compiled = new Map<string, WebAssembly.Module>();

/** A new instance of the module built from assembly/NAME/; "station" is assembly/ itself. */
export function instantiate<Exports>(name: string, imports: WebAssembly.Imports = {}): Exports {
  const module = compiled.get(name) ?? new WebAssembly.Module(readFileSync(packagePath(`dist/core/${name}.wasm`)));
  compiled.set(name, module);
  return new WebAssembly.Instance(module, imports).exports as Exports;
}
