// Which pages may drive the app: its own origin, and those that the deployer lists. Nothing else has a say.

const CONFIG = "config.json";

export async function allowedOrigins(): Promise<string[]> {
  // Every page on a disk shares one origin, which no message can be addressed to.
  if (location.protocol === "file:") return [];
  if (parentOrigin() === location.origin) return [location.origin];
  return [...new Set([location.origin, ...(await listedOrigins())])];
}

/** Undefined where the browser keeps it back. */
export function parentOrigin(): string | undefined {
  const origin = (location.ancestorOrigins as DOMStringList | undefined)?.[0];
  return origin === "null" ? undefined : origin;
}

export function explainRefusal(origin: string): void {
  console.warn(
    `Ingot Blend ignores messages from ${origin}. To allow them, serve the app over HTTP or HTTPS and list that ` +
      `origin under "embedOrigins" in ${CONFIG} beside index.html: {"embedOrigins": ["${origin}"]}`,
  );
}

async function listedOrigins(): Promise<string[]> {
  try {
    const response = await fetch(CONFIG, { cache: "no-cache" });
    if (!response.ok) return [];
    const { embedOrigins = [] } = (await response.json()) as { embedOrigins?: unknown };
    if (!Array.isArray(embedOrigins)) throw new Error('"embedOrigins" is not a list');
    return embedOrigins.flatMap(originOf);
  } catch (error) {
    console.warn(`Ingot Blend could not read "embedOrigins" from ${CONFIG}: ${String(error)}`);
    return [];
  }
}

/** Forgives capitals, a default port and a trailing slash or path. */
function originOf(entry: unknown): string[] {
  try {
    if (typeof entry === "string" && /^https?:\/\/[^*]+$/i.test(entry.trim())) return [new URL(entry).origin];
  } catch {
    // Reported below, like any other entry that is no address.
  }
  console.warn(
    `Ingot Blend skips ${JSON.stringify(entry)} in "embedOrigins" of ${CONFIG}: write each origin in full, as in ` +
      '"https://intranet.example".',
  );
  return [];
}
