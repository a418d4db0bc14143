// The projects that this copy of the app keeps in the browser.

import { asBlob, databaseName, read, type Stores, write, writeContent } from "./database";
import { AS_FOUND, findEarlierWork, migrate } from "./migration";
import { type Entry, newId, type Snapshot } from "./records";
import { addSnapshot } from "./snapshots";

let migrated: Promise<void> | undefined;
let askedToPersist = false;

export async function listStored(): Promise<{ projects: Entry[]; snapshots: Snapshot[] }> {
  await (migrated ??= migrate()).catch((error: unknown) => {
    migrated = undefined;
    throw error;
  });
  return read(async (stores) => ({ projects: await stores.all("projects"), snapshots: await stores.all("snapshots") }));
}

/** The project file of a project or a snapshot, with the revision that it belongs to. It is empty if it has gone. */
export async function readStored(id: string): Promise<{ content: Blob; revision: string | undefined }> {
  const [content, entry] = await read((stores) => Promise.all([stores.get("contents", id), stores.get("projects", id)]));
  const found = content ?? (entry?.revision?.startsWith(AS_FOUND) ? (await findEarlierWork())?.content : undefined);
  return { content: found ? asBlob(found) : new Blob(), revision: entry?.revision };
}

/** Saves only over the revision that `entry` names. Gives the entry as stored, or nothing if another tab came first. */
export async function saveProject(entry: Entry, content: Blob): Promise<Entry | undefined> {
  const saved = await writeContent(content, async (stores, content) => {
    const stored = await stores.get("projects", entry.id);
    if (stored && stored.revision !== entry.revision) return undefined;
    const { pigs, melts } = entry;
    const kept = stored ?? { ...entry, file: undefined };
    const meltsBackedUp = Math.min(kept.meltsBackedUp, melts);
    const saved: Entry = { ...kept, revision: newId(), used: Date.now(), pigs, melts, meltsBackedUp };
    stores.put("projects", entry.id, saved);
    stores.put("contents", entry.id, content);
    return saved;
  });
  if (entry.origin === "user") askToPersist();
  return saved;
}

/** Not before there is work of the user's own, because Firefox puts the question to the user. */
function askToPersist(): void {
  if (askedToPersist) return;
  askedToPersist = true;
  // Plain HTTP has no `navigator.storage`.
  (navigator.storage as StorageManager | undefined)?.persist().catch(() => undefined);
}

export async function amend(stores: Stores, id: string, changes: Partial<Entry>): Promise<void> {
  const stored = await stores.get("projects", id);
  if (stored) stores.put("projects", id, { ...stored, ...changes });
}

export function amendProject(id: string, changes: Partial<Entry>): Promise<void> {
  return write((stores) => amend(stores, id, changes));
}

/** What it last held becomes a snapshot. */
export async function deleteProject(id: string): Promise<void> {
  await writeContent((await readStored(id)).content, async (stores, content) => {
    const entry = await stores.get("projects", id);
    if (!entry) return;
    const { name, pigs, melts } = entry;
    // Another tab may have saved since it was read.
    const latest = (await stores.get("contents", id)) ?? content;
    stores.delete(id, "projects", "contents", "links");
    await addSnapshot(stores, { project: id, name, before: "delete the project", loss: "project", pigs, melts }, latest);
  });
}

/** The project that this tab had open before it was reloaded. */
export function recallOpenProject(): string | undefined {
  try {
    return sessionStorage.getItem(databaseName()) ?? undefined;
  } catch {
    return undefined;
  }
}

export function rememberOpenProject(id: string): void {
  try {
    sessionStorage.setItem(databaseName(), id);
  } catch {
    // A reload then opens the project that was used last.
  }
}
