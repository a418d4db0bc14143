// What the build tells the page and the service worker about the files that it wrote.

export type WorkerName = "worker" | "reader" | "workbook";

/** The custom section that holds a packed module. */
export const PACKED_SECTION = "xz";

export interface PageRelease {
  /** Each program's WebAssembly, as a path from index.html. The reader's is the app's. Only a release has `later`. */
  wasm: Record<"app" | WorkerName, string> & { later?: string };
  /** Each worker's script, as a path from index.html. The reader's is the page's own. */
  workers: Partial<Record<WorkerName, string>>;
  /** A release build: it has a service worker and the single file. */
  offline: boolean;
}

export interface OfflineRelease {
  version: string;
  /** The page's script. Its name tells this release's index.html from another's. */
  script: string;
  /** The files whose names hold their content's hash, each with its integrity value. */
  assets: Record<string, string>;
  /** The files whose names are the same in every release, but for index.html. */
  others: string[];
  /** The single file, with a placeholder for each asset. */
  singleFile: string;
}
