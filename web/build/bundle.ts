import { resolve } from "node:path";

import { buildSync } from "esbuild";

import type { OfflineRelease, PageRelease } from "../release";

interface Options {
  minify: boolean;
  /** The file that the entry imports as "ingot-blend/glue". */
  glue?: string;
  /** The value of RELEASE in the entry. */
  told?: PageRelease | OfflineRelease;
}

/** One classic script, or one style sheet, with all that it imports. */
export function bundle(entry: string, { minify, glue, told }: Options): string {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    write: false,
    minify,
    format: "iife",
    // Old enough that a browser which cannot run the app can still say so.
    target: "es2018",
    alias: { "ingot-blend/platform": resolve("web/page/platform.ts"), ...(glue && { "ingot-blend/glue": glue }) },
    // The glue needs its own address only to fetch its module, and is always handed one.
    define: { "import.meta.url": '""', RELEASE: JSON.stringify(told ?? null) },
    // The glue lists a module once for each function that it imports from it.
    logOverride: { "duplicate-object-key": "silent" },
  });
  return outputFiles.map((file) => file.text).join("");
}
