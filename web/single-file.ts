// The single file is a template filled with the served app's own assets. The service worker fills it from its cache
// just as the build does, so that nobody downloads the app twice.

export const SINGLE_FILE = "ingot-blend.html";

const PLACEHOLDER = /\{\{(text|base64) (\S+)\}\}/g;

export function placeholder(encoding: "text" | "base64", path: string): string {
  return `{{${encoding} ${path}}}`;
}

export async function fill(template: string, read: (path: string) => Promise<Uint8Array>): Promise<string> {
  const contents = await Promise.all(
    [...template.matchAll(PLACEHOLDER)].map(async ([, encoding, path = ""]) => {
      const bytes = await read(path);
      return encoding === "text" ? new TextDecoder().decode(bytes) : base64(bytes);
    }),
  );
  return template.replace(PLACEHOLDER, () => contents.shift() ?? "");
}

function base64(bytes: Uint8Array): string {
  // A call takes only so many arguments.
  const chunk = 8192;
  let binary = "";
  for (let start = 0; start < bytes.length; start += chunk) {
    binary += String.fromCharCode(...bytes.subarray(start, start + chunk));
  }
  return btoa(binary);
}
