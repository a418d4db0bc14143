// Reads the app's own files: from the server, or from the elements that hold them in the single file.

import { Fault } from "./faults";

export function isSingleFile(): boolean {
  return document.getElementById(RELEASE.wasm.app) !== null;
}

export async function read(path: string): Promise<BufferSource> {
  const packed = document.getElementById(path)?.textContent;
  if (packed) return decode(packed);
  try {
    const response = await fetch(path);
    if (!response.ok) throw new Error(`the server answered ${String(response.status)}`);
    return await response.arrayBuffer();
  } catch (error) {
    throw Fault.missing(path, error instanceof TypeError ? "no answer from the server" : (error as Error).message);
  }
}

/** Compiles from bytes, not from the stream, which would insist on the right content type. */
export async function compile(path: string): Promise<WebAssembly.Module> {
  const bytes = await read(path);
  try {
    return await WebAssembly.compile(bytes);
  } catch (error) {
    throw WebAssembly.validate(bytes) ? error : Fault.missing(path, "it is damaged, or this browser is too old");
  }
}

function decode(base64: string): BufferSource {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
