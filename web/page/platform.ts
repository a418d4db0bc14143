// What the page's Rust imports: src/bin/app/platform.rs and embed.rs.

export { isEmbedded, serveHost } from "./embed/host";
export { offersSingleFile } from "./offline";
export { startWorker } from "./workers";
