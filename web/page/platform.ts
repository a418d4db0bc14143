// What the page's Rust imports: src/bin/app/platform.rs, embed.rs and project/storage.rs.

export { isEmbedded, serveHost } from "./embed/host";
export { licencesAddress } from "./files";
export { offersSingleFile } from "./offline";
export { watchStorage } from "./storage/database";
export { canLinkFile, linkFile, resumeLinkedFile, unlinkFile, updateLinkedFile } from "./storage/linked-file";
export {
  amendProject,
  deleteProject,
  listStored,
  readStored,
  recallOpenProject,
  rememberOpenProject,
  saveProject,
} from "./storage/projects";
export { newId } from "./storage/records";
export { deleteSnapshot, saveSnapshot } from "./storage/snapshots";
export { watchOtherTabs } from "./storage/tabs";
export { startWorker } from "./workers";
