// What src/bin/app/platform.rs and embed.rs import.

export { isEmbedded, serveHost } from "./embed/host";
export { offersSingleFile } from "./offline";
export { startWorker } from "./workers";
