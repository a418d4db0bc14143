/** The script that wasm-bindgen writes for the Rust program being bundled. */
declare module "ingot-blend/glue" {
  /** Instantiates the program and runs its `main`. */
  export default function start(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
}

/** Defined by web/build/assemble.ts. */
declare const RELEASE: import("../release").PageRelease;
