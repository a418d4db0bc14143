// Copies of a project from just before something replaced or discarded work in it.

import { asBlob, type Stores, write, writeContent } from "./database";
import { newId, type Records, type Snapshot } from "./records";

/** Each loss has a list of its own, so that an afternoon of planning cannot push out yesterday's stock. */
const MOST_IN_A_LIST: Record<Snapshot["loss"], number> = { work: 10, plan: 3, project: 10 };
const MOST_BYTES_IN_A_LIST = 100_000_000;

type Description = Omit<Snapshot, "id" | "taken" | "bytes">;

export function saveSnapshot(description: Description, content: Blob): Promise<void> {
  return writeContent(content, (stores, content) => addSnapshot(stores, description, content));
}

export function deleteSnapshot(id: string): Promise<void> {
  return write((stores) => stores.delete(id, "snapshots", "contents"));
}

export async function addSnapshot(stores: Stores, description: Description, content: Records["contents"]) {
  const snapshot = { ...description, id: newId(), taken: Date.now(), bytes: asBlob(content).size };
  const others = (await stores.all("snapshots")).sort((one, other) => other.taken - one.taken);
  for (const { id } of crowdedOut(snapshot, others)) stores.delete(id, "snapshots", "contents");
  stores.put("snapshots", snapshot.id, snapshot);
  stores.put("contents", snapshot.id, content);
}

/** Deleted projects share one list, and one that drops off it takes its other snapshots along. */
function crowdedOut(added: Snapshot, newestFirst: Snapshot[]): Snapshot[] {
  const isDeletion = added.loss === "project";
  const list = newestFirst.filter(({ loss, project }) => loss === added.loss && (isDeletion || project === added.project));
  let bytes = added.bytes;
  const dropped = list.filter((snapshot, place) => {
    bytes += snapshot.bytes;
    return place + 1 >= MOST_IN_A_LIST[added.loss] || bytes > MOST_BYTES_IN_A_LIST;
  });
  const goesWith = (snapshot: Snapshot, gone: Snapshot) =>
    snapshot.project === gone.project && snapshot.taken <= gone.taken;
  return isDeletion ? newestFirst.filter((snapshot) => dropped.some((gone) => goesWith(snapshot, gone))) : dropped;
}
