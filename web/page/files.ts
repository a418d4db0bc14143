// Reads the app's own files: from the server, or from the elements that hold them in the single file.

import { LICENCES } from "../release";
import { Fault } from "./faults";
import { unpack } from "./unpack";

const modules = new Map<string, Promise<WebAssembly.Module>>();

export function isSingleFile(): boolean {
  return document.getElementById(RELEASE.wasm.app) !== null;
}

export function licencesAddress(): string {
  const notices = document.getElementById(LICENCES)?.textContent;
  return notices ? URL.createObjectURL(new Blob([notices], { type: "text/plain;charset=utf-8" })) : LICENCES;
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

/** Compiles each file once. After a failure, the next call tries again. */
export function compile(path: string): Promise<WebAssembly.Module> {
  const module = modules.get(path) ?? compileAfresh(path);
  modules.set(path, module);
  module.catch(() => modules.delete(path));
  return module;
}

/** From bytes, not from the stream, which would insist on the right content type. */
async function compileAfresh(path: string): Promise<WebAssembly.Module> {
  const bytes = await read(path);
  if (!WebAssembly.validate(bytes)) throw Fault.missing(path, "it is damaged");
  return unpack(await WebAssembly.compile(bytes));
}

function decode(base64: string): BufferSource {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
