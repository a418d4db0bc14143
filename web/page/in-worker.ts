// The script of each worker. Its first message is the compiled module, with a port for the answer.

import start from "ingot-blend/glue";

addEventListener(
  "message",
  ({ data, ports: [answer] }: MessageEvent<WebAssembly.Module>) => {
    start({ module_or_path: data }).then(
      () => answer?.postMessage(null),
      (error: unknown) => answer?.postMessage(String(error)),
    );
  },
  { once: true },
);
