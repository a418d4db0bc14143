// Starts the app, or says why it cannot start.

import start from "ingot-blend/glue";

import { SINGLE_FILE } from "../single-file";
import { applyAppearance } from "./appearance";
import { isEmbedded, listenToHost } from "./embed/host";
import { checkBrowser, checkStyles, Fault, showFault } from "./faults";
import { compile, isSingleFile } from "./files";
import { keepOffline } from "./offline";
import { preloadSolver } from "./workers";

async function main(): Promise<void> {
  applyAppearance();
  checkBrowser();
  checkStyles();
  const app = compile(RELEASE.wasm.app);
  preloadSolver();
  await start({ module_or_path: await app });
  document.getElementById("starting")?.remove();
  keepOffline();
}

if (location.protocol === "file:" && !isSingleFile()) {
  // A page opened from a disk may not fetch the files beside it.
  location.replace(SINGLE_FILE + location.search + location.hash);
} else {
  const started = main().catch((error: unknown) => {
    throw Fault.from(error, "Ingot Blend");
  });
  started.catch(showFault);
  if (isEmbedded()) listenToHost(started);
}
