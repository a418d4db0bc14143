// Keeps a project in a file on the user's disk as it changes, where the browser has the File System Access API.

import { isEmbedded } from "../embed/host";
import { read, write } from "./database";
import { amend, readStored } from "./projects";
import type { FileTrouble, Link } from "./records";

const WRITING = { mode: "readwrite" };

// TypeScript's library lacks what only Chromium has.
declare global {
  function showSaveFilePicker(options: object): Promise<FileSystemFileHandle>;
  interface FileSystemFileHandle {
    queryPermission(wanted: typeof WRITING): Promise<PermissionState>;
    requestPermission(wanted: typeof WRITING): Promise<PermissionState>;
  }
}

let writing = Promise.resolve();

/** A frame of another origin may not show the picker. */
export function canLinkFile(): boolean {
  return "showSaveFilePicker" in window && !isEmbedded();
}

/** Asks which file. Does nothing if the user cancels. */
export async function linkFile(id: string, suggestedName: string): Promise<void> {
  const types = [{ description: "Ingot Blend project", accept: { "application/json": [".json"] } }];
  const handle = await showSaveFilePicker({ suggestedName, types }).catch((error: unknown) => {
    if (error instanceof DOMException && error.name === "AbortError") return undefined;
    throw error;
  });
  if (!handle) return;
  await write((stores) => stores.put("links", id, { handle }));
  updateLinkedFile(id);
}

export function unlinkFile(id: string): Promise<void> {
  return write(async (stores) => {
    stores.delete(id, "links");
    await amend(stores, id, { file: undefined });
  });
}

/** Asks for the permission that a new visit lacks, and tries again. */
export async function resumeLinkedFile(id: string): Promise<void> {
  await (await read((stores) => stores.get("links", id)))?.handle.requestPermission(WRITING);
  updateLinkedFile(id);
}

/** In the background, so that a slow drive never holds up saving. The project's entry tells how it went. */
export function updateLinkedFile(id: string): void {
  // Storage that fails here fails the next save too, which is reported.
  writing = writing.then(() => update(id)).catch(() => undefined);
}

async function update(id: string): Promise<void> {
  const [link, entry] = await read((stores) => Promise.all([stores.get("links", id), stores.get("projects", id)]));
  if (!link || !entry || link.written?.revision === entry.revision) return;
  const { content, revision } = await readStored(id);
  // A later save has its own turn.
  if (revision !== entry.revision) return;
  const result = await writeFile(link, content).catch((): FileTrouble => "failed");
  await write(async (stores) => {
    // The user may have chosen another file, or none, meanwhile.
    const { handle } = link;
    if ((await stores.get("links", id))?.handle.name !== handle.name) return;
    if (typeof result === "string") return amend(stores, id, { file: { name: handle.name, trouble: result } });
    stores.put("links", id, { handle, written: { revision, modified: result } });
    await amend(stores, id, { file: { name: handle.name }, meltsBackedUp: entry.melts });
  });
}

/** Gives the file's new time. The browser swaps the whole file in at the end, so it is never half written. */
async function writeFile({ handle, written }: Link, content: Blob): Promise<number | FileTrouble> {
  if ((await handle.queryPermission(WRITING)) !== "granted") return "permission";
  if (written && (await handle.getFile()).lastModified !== written.modified) return "changed";
  const stream = await handle.createWritable();
  await stream.write(content);
  await stream.close();
  return (await handle.getFile()).lastModified;
}
