// What the build tells the page and the service worker about the files that it wrote.

export type WorkerName = "worker" | "workbook";

export const LICENCES = "licences.txt";

/** The custom section that holds a packed module. */
export const PACKED_SECTION = "xz";

export interface PageRelease {
  /** Each program's WebAssembly, as a path from index.html. */
  wasm: Record<"app" | WorkerName, string>;
  /** Each worker's script, as a path from index.html. */
  workers: Record<WorkerName, string>;
  /** The build has a service worker and the single file. */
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
