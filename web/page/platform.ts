// What src/bin/app/platform.rs imports.

export { offersSingleFile } from "./offline";
export { startWorker } from "./workers";

export function isEmbedded(): boolean {
  return window.parent !== window;
}
