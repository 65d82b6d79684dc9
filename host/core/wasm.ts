import { readFileSync } from "node:fs";

const compiled = new Map<string, WebAssembly.Module>();

/** A new instance of one of the built modules. It allocates at start only, so views of its memory stay valid. */
export function instantiate<Exports>(name: "station" | "network", imports: WebAssembly.Imports = {}): Exports {
  const module =
    compiled.get(name) ?? new WebAssembly.Module(readFileSync(new URL(`../core/${name}.wasm`, import.meta.url)));
  compiled.set(name, module);
  return new WebAssembly.Instance(module, imports).exports as Exports;
}
