// Links the second half of the page's code to the running first half, whose memory and tables it shares.

import { initSync } from "ingot-blend/glue";

import { compile } from "./files";

type Callback = (data: number, loaded: boolean) => void;

/** `callback` is a place in the function table, and `data` is for it alone. */
export async function loadLater(callback: number, data: number): Promise<void> {
  const running = initSync();
  const loaded = await compile(RELEASE.wasm.later ?? "")
    .then((module) => WebAssembly.instantiate(module, { __wasm_split: running }))
    .then(
      () => true,
      (error: unknown) => {
        console.error(error);
        return false;
      },
    );
  ((running.__indirect_function_table as WebAssembly.Table).get(callback) as Callback)(data, loaded);
}
