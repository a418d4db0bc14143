// Finds the installed browsers, and nginx. The tests download none.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function find(setting: string, names: string[], elsewhere: string): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = [...names.flatMap((name) => folders.map((folder) => join(folder, name))), elsewhere];
  const found = process.env[setting] ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error(`none of ${names.join(", ")} is on PATH: install one, or set ${setting} to its path`);
  return found;
}

export function chromiumOptions(): { executablePath: string; args: string[] } {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  return {
    executablePath: find("CHROMIUM", names, "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"),
    // A name for loopback that the browser does not count as secure, and no look-up of any other.
    args: ["--disable-quic", "--host-resolver-rules=MAP plant.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  };
}

export function firefoxPath(): string {
  return find("FIREFOX", ["firefox-esr", "firefox"], "/Applications/Firefox.app/Contents/MacOS/firefox");
}

export function nginxPath(): string {
  return find("NGINX", ["nginx"], "/usr/sbin/nginx");
}
