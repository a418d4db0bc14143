// Undoes `pack` of web/build/wasm.ts.

import { XzReadableStream } from "xz-decompress";

import { PACKED_SECTION } from "../release";

/** A module that is not packed, as in a debug build, is its own content. */
export async function unpack(module: WebAssembly.Module): Promise<WebAssembly.Module> {
  const [packed] = WebAssembly.Module.customSections(module, PACKED_SECTION);
  if (!packed) return module;
  const stream = new XzReadableStream(new Blob([packed]).stream()).getReader();
  const pieces: BlobPart[] = [];
  for (let next = await stream.read(); !next.done; next = await stream.read()) {
    pieces.push(next.value as BlobPart);
    await letThePageDraw();
  }
  return WebAssembly.compile(await new Blob(pieces).arrayBuffer());
}

/** Not a timer, which a background tab stretches to a second. */
function letThePageDraw(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}
