import { defineConfig } from 'vitest/config';
import { globalSetup, setupFiles } from '../vitest.config.ts';

export default defineConfig({
  test: {
    globalSetup,
    setupFiles,
    include: ['test/long/**/*.long.ts'],
    testTimeout: 1_800_000,
    hookTimeout: 1_800_000,
    maxWorkers: 1,
  },
});
