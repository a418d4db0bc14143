// Version 0.1 kept one project for the whole origin, in a database of its own. Each copy of the app takes that as a
// project and leaves it as it is, because other copies may not have been updated yet.

import { isEmbedded } from "../embed/host";
import { answer, read, type Stores, write, writeContent } from "./database";
import { newId, type Records } from "./records";

const DATABASE = "ingot-blend";
const STORE = "work";
const KEY = "version 0.1";
/** The revision of a project that has not changed since it was taken. */
export const AS_FOUND = "as found";

interface Found {
  content: Blob;
  /** Changes whenever that version saves. */
  mark: string;
}

export async function findEarlierWork(): Promise<Found | undefined> {
  const request = indexedDB.open(DATABASE);
  // There is none, and none is to be made.
  request.onupgradeneeded = () => request.transaction?.abort();
  const database = await answer(request).catch(() => undefined);
  try {
    if (!database?.objectStoreNames.contains(STORE)) return undefined;
    const [store, key] = [database.transaction(STORE).objectStore(STORE), isEmbedded() ? "embedded" : "own"];
    const [content, stamp] = await Promise.all([key, `${key} stamp`].map((key) => answer<unknown>(store.get(key))));
    return content instanceof Blob ? { content, mark: `${String(stamp)} ${content.size}` } : undefined;
  } finally {
    database?.close();
  }
}

/** Takes it again if a tab of that version has saved since, but never over changes made here. */
export async function migrate(): Promise<void> {
  const found = await findEarlierWork();
  if (!found || (await read((stores) => stores.get("migration", KEY)))?.mark === found.mark) return;
  const take = async (stores: Stores, content?: Records["contents"]) => {
    const [last, projects] = [await stores.get("migration", KEY), await stores.all("projects")];
    if (last?.mark === found.mark) return;
    const unchanged = projects.find(({ id, revision }) => id === last?.project && revision?.startsWith(AS_FOUND));
    const name = projects.length === 0 ? "My stock" : "Saved by version 0.1";
    const entry = unchanged ?? { id: newId(), name, origin: "user", used: 0, pigs: 0, melts: 0, meltsBackedUp: 0 };
    stores.put("projects", entry.id, { ...entry, revision: `${AS_FOUND} ${found.mark}` });
    stores.put("migration", KEY, { mark: found.mark, project: entry.id });
    if (content) stores.put("contents", entry.id, content);
    else stores.delete(entry.id, "contents");
  };
  // With no room for a copy, the project is read from where it lies.
  await writeContent(found.content, take).catch(() => write(take));
}
