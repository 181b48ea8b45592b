import { defineConfig } from 'vitest/config';
import { globalSetup } from '../vitest.config.ts';
import long from './vitest.config.ts';

/** Every test of the queue again, on the newest NATS. */
export default defineConfig({
  test: {
    ...long.test,
    globalSetup: [...globalSetup, 'test/long/newest-nats.ts'],
    include: ['test/cluster/*.test.ts', 'test/api/access.test.ts', 'test/long/nats-cluster.long.ts'],
    maxWorkers: 2,
  },
});
