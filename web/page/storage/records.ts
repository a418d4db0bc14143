// What the browser keeps beside each project file. src/bin/app/project/storage.rs has the same types.

export interface Entry {
  id: string;
  name: string;
  origin: "user" | "sample" | "host";
  /** Changes with each save. A project that has never been saved has none. */
  revision?: string;
  /** When it was last opened or saved, in milliseconds. Zero if it never was. */
  used: number;
  pigs: number;
  melts: number;
  /** How many of the melts are in a file too. */
  meltsBackedUp: number;
  /** The file that follows each save. */
  file?: { name: string; trouble?: FileTrouble };
}

/** The browser must ask the user again, another program wrote to the file, or the file cannot be written. */
export type FileTrouble = "permission" | "changed" | "failed";

export interface Snapshot {
  id: string;
  /** The id and the name of its project. */
  project: string;
  name: string;
  /** What was about to happen, as in "load the stock". */
  before: string;
  /** What would have been lost. */
  loss: "work" | "plan" | "project";
  taken: number;
  bytes: number;
  pigs: number;
  melts: number;
}

export interface Link {
  handle: FileSystemFileHandle;
  /** The project's revision that the file holds, and the file's time once that was written. */
  written?: { revision: string | undefined; modified: number };
}

/** The stores of the database, and what each holds. The key is a project's or a snapshot's id. */
export interface Records {
  projects: Entry;
  snapshots: Snapshot;
  contents: Blob | ArrayBuffer;
  links: Link;
  /** Has one record: see migration.ts. */
  migration: { mark: string; project: string };
}

/** Not `crypto.randomUUID`, which plain HTTP lacks. */
export function newId(): string {
  return [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("-");
}
