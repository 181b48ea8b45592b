import { setTimeout as sleep } from 'node:timers/promises';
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

it('outlives a reply that was on its way when its thread was ended', async () => {
  const pool = new ThreadPool(1);
  const errors = [];
  pool.piscina.prependListener('error', ({ message }) => errors.push(message));
  // An error that the pool let through would fail the whole run, as uncaught.
  await pool.piscina.run(undefined, { name: 'warmUp' });
  pool.warmUp();
  // This thread stands still while the other replies.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
  await pool.close();
  await sleep(100);
  for (const message of errors) expect(message).toMatch(/^Unexpected message/);
  expect(() => pool.piscina.emit('error', new Error('anything else'))).toThrow('anything else');
});
