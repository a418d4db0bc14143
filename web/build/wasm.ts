import { execFileSync } from "node:child_process";

import { PACKED_SECTION } from "../release";

const HEADER_BYTES = 8;
const CUSTOM_SECTION = 0;

/**
 * Compresses a module with xz, because the usual intranet server compresses nothing, and gzip would leave a third
 * more. The result is a module with one custom section, so servers and scanners still see a true .wasm file.
 */
export function pack(wasm: Buffer): Buffer {
  const options = ["--format=xz", "--check=crc32", "--threads=1", "--lzma2=preset=9e,dict=2MiB,lc=4,pb=0"];
  const packed = execFileSync("xz", options, { input: withoutCustomSections(wasm), maxBuffer: Infinity });
  const section = Buffer.concat([leb128(PACKED_SECTION.length), Buffer.from(PACKED_SECTION), packed]);
  return Buffer.concat([wasm.subarray(0, HEADER_BYTES), Buffer.of(CUSTOM_SECTION), leb128(section.length), section]);
}

function leb128(value: number): Buffer {
  return value < 0x80 ? Buffer.of(value) : Buffer.concat([Buffer.of((value & 0x7f) | 0x80), leb128(value >> 7)]);
}

/** Drops the functions' names and the tools' notes. The copy in target/ keeps them, for profiling and weighing. */
function withoutCustomSections(wasm: Buffer): Buffer {
  const kept = [wasm.subarray(0, HEADER_BYTES)];
  for (let start = HEADER_BYTES; start < wasm.length; ) {
    // A section is its kind, its length in LEB128, and its content.
    let [at, length] = [start + 1, 0];
    for (let shift = 0, more = true; more; shift += 7) {
      const byte = wasm.readUInt8(at++);
      length += (byte & 0x7f) << shift;
      more = byte >= 0x80;
    }
    if (wasm[start] !== CUSTOM_SECTION) kept.push(wasm.subarray(start, at + length));
    start = at + length;
  }
  return Buffer.concat(kept);
}
