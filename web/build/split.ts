// Splits the page's release build in two: what a first plan needs, and the rest (src/bin/app/later.rs).

import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** The glue imports the loader of the second half from here. */
const LOADER = "__wasm_split.js";

function run(program: string, ...args: string[]): string {
  return execFileSync(program, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

/**
 * Replaces Trunk's app.js and app_bg.wasm in `folder`, and adds later_bg.wasm. Splitting has to come before
 * wasm-bindgen, and Trunk has no step there.
 */
export function splitPage(folder: string): void {
  const metadata = run("cargo", "metadata", "--no-deps", "--format-version=1");
  const { target_directory: target } = JSON.parse(metadata) as { target_directory: string };
  const halves = join(target, "split");
  rmSync(halves, { recursive: true, force: true });
  run("wasm-split-cli", join(target, "wasm32-unknown-unknown/small/app.wasm"), halves, "--out-name=app");
  const options = ["--target=web", "--no-typescript", "--keep-lld-exports", "--no-demangle"];
  run("wasm-bindgen", ...options, `--out-dir=${folder}`, join(halves, "app.wasm"));
  copyFileSync(join(halves, "split_later.wasm"), join(folder, "later_bg.wasm"));
  // The splitter's own loader needs a server that knows the type of .wasm.
  writeFileSync(join(folder, LOADER), 'export { loadLater as __wasm_split_load_later } from "ingot-blend/platform";');
}
