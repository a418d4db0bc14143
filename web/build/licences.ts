// The notices that the libraries in the built app ask to be passed on.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Library {
  title: string;
  licence: string;
  authors: string[];
  folder: string;
}

interface Crate {
  name: string;
  version: string;
  license: string | null;
  authors: string[];
  source: string | null;
  manifest_path: string;
}

const WEB = ["--quiet", "--locked", "--no-default-features", "--features=web"];
const TARGET = "wasm32-unknown-unknown";
/** The packages that web/page imports. */
const BUNDLED = ["xz-decompress"];
const RULE = "=".repeat(80);

function cargo(...args: string[]): string {
  return execFileSync("cargo", [...args, ...WEB], { encoding: "utf8", maxBuffer: Infinity });
}

/** Those that are linked in, and not those that only help to build. */
function crates(): Library[] {
  const tree = cargo("tree", `--target=${TARGET}`, "--edges=normal,no-proc-macro", "--prefix=none", "--format={p} ");
  const { packages } = JSON.parse(cargo("metadata", "--format-version=1", `--filter-platform=${TARGET}`)) as { packages: Crate[] };
  return packages
    .filter(({ name, version, source }) => source !== null && tree.includes(`\n${name} v${version} `))
    .map(({ name, version, license, authors, manifest_path }) => {
      if (!license) throw new Error(`${name} names no licence`);
      return { title: `${name} ${version}`, licence: license, authors, folder: dirname(manifest_path) };
    });
}

function npmPackage(name: string): Library {
  const folder = join("node_modules", name);
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<string, unknown>;
  const authors = typeof manifest.author === "string" ? [manifest.author] : [];
  return { title: `${name} ${String(manifest.version)}`, licence: String(manifest.license), authors, folder };
}

function texts({ folder }: Library): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|unlicense|copying|copyright|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8").replaceAll("\r", "").trim());
}

export function licenceNotices(): string {
  const libraries = [...crates(), ...BUNDLED.map(npmPackage)];
  const list = libraries.map(({ title, licence, authors }) =>
    [`${title}: ${licence}`, ...authors.map((author) => author.replace(/\s*<.*/, ""))].join("; "),
  );
  // Many libraries have the same text, laid out in other ways.
  const notices = new Map<string, { text: string; titles: string[] }>();
  for (const library of libraries) {
    for (const text of texts(library)) {
      const words = text.replace(/\s+/g, " ");
      const notice = notices.get(words) ?? { text, titles: [] };
      notice.titles.push(library.title);
      notices.set(words, notice);
    }
  }
  const text = [
    "Ingot Blend holds Rust's standard library (MIT OR Apache-2.0; The Rust Project Developers) and these libraries.",
    "Each is listed with its licence and its authors. The notices that come with them follow.\n",
    ...list,
    ...[...notices.values()].map(({ text, titles }) => `\n${RULE}\n${titles.join("\n")}\n${RULE}\n\n${text}`),
  ].join("\n");
  // The single file holds this in a script element, which these would end.
  if (/<\/script|<!--/i.test(text)) throw new Error("a licence notice holds markup");
  // The mark tells a browser the encoding, which a plain server does not.
  return `\uFEFF${text}\n`;
}
