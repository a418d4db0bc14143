// What the page's Rust imports: src/bin/app/platform.rs, embed.rs and later.rs.

export { isEmbedded, serveHost } from "./embed/host";
export { loadLater } from "./later";
export { offersSingleFile } from "./offline";
export { startWorker } from "./workers";
