// Prints what dist/ weighs, and fails if a download is over its limit.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { SINGLE_FILE } from "../single-file";

const files = readdirSync("dist", { recursive: true, encoding: "utf8" })
  .filter((path) => statSync(join("dist", path)).isFile())
  .sort()
  .map((path) => {
    const content = readFileSync(join("dist", path));
    return { path, plain: content.length, gzipped: gzipSync(content).length };
  });

// The single file is a second copy of the app, and no browser fetches it unasked.
const served = files.filter(({ path }) => path !== SINGLE_FILE);
const firstPlan = served.filter(({ path }) => /^(assets.(app|worker)-|index\.html|icon\.svg|manifest)/.test(path));
const downloads = [
  { name: "A first plan", parts: firstPlan, limit: 1_700_000 },
  { name: "The whole app", parts: served, limit: 2_500_000 },
];

const kilobytes = (bytes: number) => `${(bytes / 1000).toFixed(1)} kB`.padStart(12);

console.log(`${"dist/".padEnd(36)}${"plain".padStart(12)}${"gzipped".padStart(12)}`);
for (const { path, plain, gzipped } of files) console.log(path.padEnd(36) + kilobytes(plain) + kilobytes(gzipped));
for (const { name, parts, limit } of downloads) {
  const total = parts.reduce((sum, part) => sum + part.gzipped, 0);
  const verdict = total > limit ? "OVER the limit of" : "within";
  console.log(`${name.padEnd(48)}${kilobytes(total)}, ${verdict} ${String(limit / 1000)} kB`);
  if (total > limit) process.exitCode = 1;
}
