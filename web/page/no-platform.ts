// Stands in for platform.ts when the page's code runs in a worker, which must link these and never calls them.

function pageOnly(): never {
  throw new Error("only the page can do this");
}

export {
  pageOnly as isEmbedded,
  pageOnly as loadLater,
  pageOnly as offersSingleFile,
  pageOnly as serveHost,
  pageOnly as startWorker,
};
