import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { builtCode } from './support/built-code.ts';
import { LongestFirst } from './support/longest-first.ts';

/** These mock modules, change or measure their process, or look for GPUs, so each has a new one and the sources. */
const ISOLATED = [
  'test/gpu/*.test.ts',
  'test/worker/!(messages|run-life).test.ts',
  'test/catalog/template.test.ts',
  'test/deploy/native.test.ts',
  'test/files/formats.test.ts',
  'test/numerics/chunks.test.ts',
];

export const globalSetup = ['built-code', 'system-packages', 'empty-catalog', 'shared-postgres', 'shared-nats'].map(
  (name) => `test/support/${name}.ts`,
);
export const setupFiles = ['test/support/setup.ts'];

const common = { setupFiles, testTimeout: 180_000, hookTimeout: 180_000 };
const NODE_OPTIONS = `--require ${JSON.stringify(join(import.meta.dirname, 'support/patient-optimizer.cjs'))}`;

export default defineConfig({
  test: {
    globalSetup,
    // One more than two cores can keep busy, since cluster tests spend much of their time waiting.
    maxWorkers: 3,
    sequence: { sequencer: LongestFirst },
    projects: [
      {
        plugins: [builtCode],
        test: {
          ...common,
          name: 'shared',
          include: ['test/**/*.test.ts'],
          exclude: ISOLATED,
          isolate: false,
          setupFiles: [...setupFiles, 'test/support/warm-threads.ts'],
          server: { deps: { external: [/\/dist\/(services|db)\//] } },
          // Looking for a GPU costs every coordinator and worker another process.
          env: { NODE_OPTIONS, CUDA_VISIBLE_DEVICES: '' },
        },
      },
      { test: { ...common, name: 'isolated', include: ISOLATED, env: { NODE_OPTIONS } } },
    ],
  },
});
