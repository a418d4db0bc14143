// This copy's IndexedDB database. Any call here may throw, as in a sandboxed frame.

import { isEmbedded } from "../embed/host";
import { isSingleFile } from "../files";
import type { Records } from "./records";

const STORES: (keyof Records)[] = ["projects", "snapshots", "contents", "links", "migration"];
/** While storage is being cleared it aborts everything, which is no sign that it does not work. */
const MILLISECONDS_TO_CLEAR = 300;

/**
 * One origin may hold several copies of the app, so the name has this one's path; in lower case, because to IIS and
 * Windows that is the same path. Work done in a frame is kept apart, so that no host ever sees the user's own.
 */
export function databaseName(): string {
  const path = isSingleFile() ? location.pathname : new URL(".", location.href).pathname;
  return `ingot-blend ${path.toLowerCase()}${isEmbedded() ? " in a frame" : ""}`;
}

export function answer<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("the request failed"));
  });
}

/** The stores, within one transaction. */
export class Stores {
  private readonly puts: Promise<unknown>[] = [];

  constructor(private readonly transaction: IDBTransaction) {}

  /** Fails if any record was refused. */
  async accepted(): Promise<void> {
    await Promise.all(this.puts);
  }

  get<S extends keyof Records>(store: S, key: string): Promise<Records[S] | undefined> {
    return answer(this.transaction.objectStore(store).get(key) as IDBRequest<Records[S] | undefined>);
  }

  all<S extends keyof Records>(store: S): Promise<Records[S][]> {
    return answer(this.transaction.objectStore(store).getAll() as IDBRequest<Records[S][]>);
  }

  put<S extends keyof Records>(store: S, key: string, record: Records[S]): void {
    const put = answer(this.transaction.objectStore(store).put(record, key));
    put.catch(() => undefined);
    this.puts.push(put);
  }

  delete(key: string, ...stores: (keyof Records)[]): void {
    for (const store of stores) this.transaction.objectStore(store).delete(key);
  }
}

let connection: Promise<IDBDatabase> | undefined;
let storesBlobs: Promise<boolean> | undefined;
const open = new Set<IDBTransaction>();
let channel: BroadcastChannel | undefined;
let onChange: () => void = () => undefined;

/** `hear` is called whenever what is stored may have changed: here, in another tab, or by the browser's hand. */
export function watchStorage(hear: () => void): void {
  onChange = hear;
  // A tab that slept has missed the messages.
  addEventListener("focus", hear);
  document.addEventListener("visibilitychange", () => document.hidden || hear());
  addEventListener("pagehide", (event) => event.persisted && letGo());
  if (typeof BroadcastChannel !== "function") return;
  channel = new BroadcastChannel(databaseName());
  channel.onmessage = hear;
}

/** WebKit freezes a page for the Back button with its transactions open, and then no other page can save. */
function letGo(): void {
  for (const transaction of open) {
    try {
      transaction.abort();
    } catch {
      // It was told to commit, and ends by itself.
    }
  }
}

async function connect(): Promise<IDBDatabase> {
  const request = indexedDB.open(databaseName(), 1);
  request.onupgradeneeded = () => STORES.forEach((store) => request.result.createObjectStore(store));
  const database = await answer(request);
  // Storage is being cleared, or a later version of the app is changing its layout and waits for this tab to let go.
  database.onclose = database.onversionchange = () => {
    database.close();
    connection = undefined;
    onChange();
  };
  return database;
}

async function begin(mode: IDBTransactionMode): Promise<IDBTransaction> {
  const attempt = async () => {
    const transaction = (await (connection ??= connect())).transaction(STORES, mode, { durability: "strict" });
    open.add(transaction);
    for (const end of ["complete", "abort"]) transaction.addEventListener(end, () => open.delete(transaction));
    return transaction;
  };
  try {
    return await attempt();
  } catch {
    // A browser may close a connection without a word.
    connection = undefined;
    return attempt();
  }
}

export async function read<T>(work: (stores: Stores) => Promise<T>): Promise<T> {
  const attempt = async () => work(new Stores(await begin("readonly")));
  try {
    return await attempt();
  } catch (error) {
    if (nameOf(error) !== "AbortError") throw error;
    await new Promise((resolve) => setTimeout(resolve, MILLISECONDS_TO_CLEAR));
    return attempt();
  }
}

/** All or nothing. `work` may wait only for its stores. */
export async function write<T>(work: (stores: Stores) => T | Promise<T>): Promise<T> {
  const transaction = await begin("readwrite");
  const ended = new Promise<boolean>((resolve) => {
    transaction.oncomplete = () => resolve(true);
    transaction.onabort = () => resolve(false);
  });
  const stores = new Stores(transaction);
  let result: T;
  try {
    result = await work(stores);
    // Told to commit any sooner, WebKit leaves out a record that it refuses, and reports success.
    await stores.accepted();
  } catch (error) {
    if (!transaction.error) transaction.abort();
    throw transaction.error ?? error;
  }
  // Once told to commit, the browser finishes even if the page is closed.
  transaction.commit();
  if (!(await ended)) throw transaction.error ?? new Error("the transaction was aborted");
  channel?.postMessage(null);
  onChange();
  return result;
}

/** As `write`, with a project file to store. */
export async function writeContent<T>(
  content: Blob,
  work: (stores: Stores, content: Records["contents"]) => Promise<T>,
): Promise<T> {
  const storable = (await (storesBlobs ??= tryBlob())) ? content : await content.arrayBuffer();
  try {
    return await write((stores) => work(stores, storable));
  } catch (error) {
    if (nameOf(error) === "QuotaExceededError") await recount();
    throw error;
  }
}

/**
 * A private window of WebKit stores no Blob, but does store its bytes. The trial has a transaction to itself: if the
 * refusal overtakes the answer to an earlier request, WebKit never ends the transaction, and all later ones wait.
 */
async function tryBlob(): Promise<boolean> {
  try {
    await write(async (stores) => {
      stores.put("contents", "", new Blob(["trial"]));
      await stores.accepted();
      stores.delete("", "contents");
    });
    return true;
  } catch (error) {
    return !["UnknownError", "DataCloneError"].includes(nameOf(error));
  }
}

function nameOf(error: unknown): string {
  return error instanceof DOMException ? error.name : "";
}

/** Chromium may go on counting a refused file against the quota until some write succeeds, as a deletion does. */
async function recount(): Promise<void> {
  await answer((await begin("readwrite")).objectStore("contents").delete(""));
}

export function asBlob(content: Records["contents"]): Blob {
  return content instanceof Blob ? content : new Blob([content]);
}
