// The script of the solver and of the workbook worker.

import start from "ingot-blend/glue";

/** A worker's first message is its compiled module, with a port for the answer. */
function run({ data, ports: [answer] }: MessageEvent<WebAssembly.Module>): void {
  start({ module_or_path: data }).then(
    () => answer?.postMessage(null),
    (error: unknown) => answer?.postMessage(String(error)),
  );
}

addEventListener("message", run, { once: true });
