// The two forms of index.html: served beside its files, and holding them.

import { LICENCES } from "../release";
import { placeholder } from "../single-file";
import type { Site } from "./site";

interface Parts {
  script: string;
  styles: string;
}

/** Forbids all that `allowed` does not name. Neither form may reach another origin, or run a script from text. */
function policy(allowed: string[]): string {
  const directives = ["default-src 'none'", ...allowed, "base-uri 'none'", "form-action 'none'"];
  return `<meta http-equiv="Content-Security-Policy" content="${directives.join("; ")}" />`;
}

function compose(shell: string, head: string[], body: string[]): string {
  return shell
    .replace(/<!--.*?-->|<link data-trunk.*?>/gs, "")
    .replace(/<meta name="assemble-head"[^>]*>/, () => head.join("\n    "))
    .replace(/<meta name="assemble-body"[^>]*>/, () => body.join("\n    "))
    .replace(/\n\s*\n/g, "\n");
}

export function servedPage(shell: string, { script, styles }: Parts): string {
  const head = [
    policy([
      "script-src 'self' 'wasm-unsafe-eval'",
      "worker-src 'self' blob:",
      "style-src 'self'",
      "img-src 'self' data:",
      "connect-src 'self'",
      "manifest-src 'self'",
    ]),
    `<link rel="stylesheet" href="${styles}" />`,
    `<link rel="icon" href="icon.svg" />`,
    `<link rel="apple-touch-icon" href="icon-192.png" />`,
    `<link rel="manifest" href="manifest.json" crossorigin="use-credentials" />`,
  ];
  return compose(shell, head, [`<script src="${script}"></script>`]);
}

export function singleFileTemplate(shell: string, site: Site, parts: Parts & { packed: string[] }): string {
  const { script, styles, packed } = parts;
  const head = [
    policy([
      `script-src '${site.integrity[script] ?? ""}' 'wasm-unsafe-eval'`,
      "worker-src blob:",
      `style-src '${site.integrity[styles] ?? ""}'`,
      "img-src data:",
      "connect-src 'self'",
    ]),
    `<style>${placeholder("text", styles)}</style>`,
    `<link rel="icon" href="data:image/svg+xml;base64,${site.read("icon.svg").toString("base64")}" />`,
  ];
  const body = [
    ...packed.map((path) => `<script type="text/plain" id="${path}">${placeholder("base64", path)}</script>`),
    `<script type="text/plain" id="${LICENCES}">${placeholder("text", LICENCES)}</script>`,
    `<script>${placeholder("text", script)}</script>`,
  ];
  return compose(shell, head, body);
}
