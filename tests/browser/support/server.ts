// A file server as plain as the worst intranet's: no rewriting, no special headers, and no content type for .wasm.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, resolve } from "node:path";

export const DIST = resolve(import.meta.dirname, "../../../dist");

const FOLDER = "/tools/ingot-blend/";
const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
};

/** On loopback, for a server that cannot choose its own. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Serves dist/ from a subfolder, on a free port of loopback. */
export class Site {
  /** May replace a file's content, given its path from index.html; null is a missing file. */
  alter: (path: string, content: Buffer | null) => Buffer | string | null = (_, content) => content;
  headers: Record<string, string> = {};
  /** The paths asked for so far. */
  readonly requests: string[] = [];
  url = "";

  private readonly server: Server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "/", this.url);
    const path = pathname.startsWith(FOLDER) ? pathname.slice(FOLDER.length) || "index.html" : pathname;
    this.requests.push(path);
    const stored = pathname.startsWith(FOLDER) ? readFile(join(DIST, path)).catch(() => null) : Promise.resolve(null);
    void stored.then((original) => {
      const content = this.alter(path, original);
      const headers = { "content-type": TYPES[extname(path)] ?? "text/plain", ...this.headers };
      response.writeHead(content === null ? 404 : 200, headers).end(content ?? "Not found");
    });
  });

  static async start(): Promise<Site> {
    const site = new Site();
    await once(site.server.listen(0, "127.0.0.1"), "listening");
    site.url = `http://127.0.0.1:${(site.server.address() as AddressInfo).port}${FOLDER}`;
    return site;
  }

  get origin(): string {
    return new URL(this.url).origin;
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }
}
