import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, parse } from "node:path";

type Content = Uint8Array | string;

export function sha256(content: Content, encoding: "hex" | "base64"): string {
  return createHash("sha256").update(content).digest(encoding);
}

/** The folder being assembled, and what has been written to it. */
export class Site {
  readonly paths: string[] = [];
  /** The integrity value of each asset. */
  readonly integrity: Record<string, string> = {};

  constructor(readonly folder: string) {}

  read(path: string): Buffer {
    return readFileSync(join(this.folder, path));
  }

  /** Reads one of Trunk's files, and removes it. */
  take(path: string): Buffer {
    const content = this.read(path);
    rmSync(join(this.folder, path));
    return content;
  }

  add(path: string, content: Content): void {
    mkdirSync(dirname(join(this.folder, path)), { recursive: true });
    writeFileSync(join(this.folder, path), content);
    this.paths.push(path);
  }

  /** An asset is named by its content, so no cache can pair it with another release's. Returns its path. */
  addAsset(file: string, content: Content): string {
    const { name, ext } = parse(file);
    const path = `assets/${name}-${sha256(content, "hex").slice(0, 12)}${ext}`;
    this.add(path, content);
    this.integrity[path] = `sha256-${sha256(content, "base64")}`;
    return path;
  }
}
