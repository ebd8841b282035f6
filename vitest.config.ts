import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    // Limits for a hung test, far above any honest run; speed is measured in bench/.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // The setup fills the cache, and after it no test may reach a model hub.
    globalSetup: 'scripts/test-models.js',
    env: { LOOKALIKE_HUB: 'off' },
    maxWorkers: 2,
  },
});
