import { expect, it } from 'vitest';
import { ThreadPool } from '../../services/worker/thread-pool.ts';
import { jobOf, never } from '../gpu/support.ts';

it('ends a thread whose job crashed, and gives the waiting job a new one', async () => {
  const pool = new ThreadPool(1);
  const threadIds = () => pool.piscina.threads.map(({ threadId }) => threadId);
  try {
    await pool.run({ job: jobOf('wasm') }, never());
    const [first] = threadIds();
    const crashing = pool.run({ job: { ...jobOf(), problem: undefined } }, never());
    const waiting = pool.run({ job: jobOf('reference') }, never());
    await expect(crashing).rejects.toThrow(/undefined/);
    expect((await waiting).outcome.kind).toBe('landed');
    expect(threadIds()).not.toContain(first);
  } finally {
    await pool.close();
  }
});
