const HEADER_BYTES = 8;
const CUSTOM_SECTION = 0;

/** Drops the functions' names and the tools' notes. The copy in target/ keeps them, for profiling and weighing. */
export function withoutCustomSections(wasm: Buffer): Buffer {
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
