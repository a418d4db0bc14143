// Tells a tab that an earlier one has the same project open. Nothing is lost if this is wrong: a save checks the
// project's revision for itself.

import { databaseName } from "./database";

const ASKING_MS = 1500;

type Hear = (isOpenElsewhere: boolean) => void;

let watch: AbortController | undefined;

/** Ends the watch over the project before. */
export function watchOtherTabs(id: string, hear: Hear): void {
  watch?.abort();
  const { signal } = (watch = new AbortController());
  const name = `${databaseName()} ${id}`;
  const hearWhileWatched: Hear = (isOpenElsewhere) => signal.aborted || hear(isOpenElsewhere);
  hear(false);
  waitForLock(name, signal, hearWhileWatched).catch(() => keepAsking(name, signal, hearWhileWatched));
}

async function waitForLock(name: string, signal: AbortSignal, hear: Hear): Promise<void> {
  const hold = async () => {
    hear(false);
    if (!signal.aborted) await new Promise((release) => signal.addEventListener("abort", release));
  };
  await navigator.locks.request(name, { ifAvailable: true }, (lock) => (lock ? hold() : hear(true)));
  await navigator.locks.request(name, { signal }, hold);
}

/** For plain HTTP, which has no Web Locks. A question is the time when its tab opened the project. */
function keepAsking(name: string, signal: AbortSignal, hear: Hear): void {
  if (signal.aborted || typeof BroadcastChannel !== "function") return;
  const [channel, opened] = [new BroadcastChannel(name), Date.now()];
  let answered = false;
  channel.onmessage = ({ data }: MessageEvent<{ question?: number; answer?: number }>) => {
    if (data.question && data.question > opened) channel.postMessage({ answer: data.question });
    if (data.answer === opened) hear((answered = true));
  };
  const ask = () => {
    hear(answered);
    answered = false;
    channel.postMessage({ question: opened });
  };
  ask();
  const timer = setInterval(ask, ASKING_MS);
  signal.addEventListener("abort", () => {
    clearInterval(timer);
    channel.close();
  });
}
