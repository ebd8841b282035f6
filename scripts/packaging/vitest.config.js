// The window's tests for the installed app that LOOKALIKE_APP names. No model is obtained: the app must bring its own.
import { tmpdir } from 'node:os';

export default {
  cacheDir: `${tmpdir()}/lookalike-vite`,
  test: {
    include: ['test/e2e/{journeys,shell}.test.ts'],
    testNamePattern: /Electron/,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    env: { LOOKALIKE_HUB: 'off' },
    maxWorkers: 1,
  },
};
