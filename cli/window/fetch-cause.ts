// Loaded into Electron's installer, which prints an error without its cause, so that every fault reads "fetch failed".
const plainFetch = globalThis.fetch;

globalThis.fetch = (...request) =>
  plainFetch(...request).catch((error: Error & { cause?: NodeJS.ErrnoException }) => {
    throw new Error(error.cause?.message || error.cause?.code || error.message);
  });
