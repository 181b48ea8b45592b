import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect, it, vi } from 'vitest';
import { Executor } from '../../services/worker/executor.ts';
import { expectBothMinimizers, jobOf, never, startEndless } from './support.ts';

vi.stubEnv('CUDA_VISIBLE_DEVICES', '');
const executor = await Executor.open({ engine: 'native', threads: 1 });
afterAll(() => executor.close());

it.each([
  ['auto', executor.engineName],
  ['reference', 'reference'],
  ['cuda', executor.engineName],
])('a job that asks for %s is trained by %s', async (asked, used) => {
  expect((await executor.run(jobOf(asked), never())).training.engine).toBe(used);
});

it('holds jobs beyond its slots until one is aborted, and that one stops computing', async () => {
  const running = await startEndless(executor);
  const withdrawn = new AbortController();
  const second = executor.run(jobOf(), withdrawn.signal);
  const third = executor.run(jobOf(), never());
  expect(await Promise.race([second, third, sleep(300, 'waiting')])).toBe('waiting');
  withdrawn.abort();
  await expect(second).rejects.toMatchObject({ name: 'AbortError' });
  running.abort();
  expect(await running.failure).toMatchObject({ name: 'AbortError' });
  expect((await third).outcome.kind).toBe('landed');

  const before = process.cpuUsage();
  await sleep(300);
  expect(process.cpuUsage(before).user).toBeLessThan(100_000);
});

it('rejects a job that crashes, and runs the next', async () => {
  await expect(executor.run({ ...jobOf(), problem: undefined }, never())).rejects.toThrow(/undefined/);
  expect((await executor.run(jobOf(), never())).outcome.kind).toBe('landed');
});

it('reports rising progress a few times a second, ending on 1', async () => {
  const shares = [];
  const job = jobOf('auto', { outerSteps: 10, innerSteps: 1000 });
  const { seconds } = await executor.run(job, never(), (share) => shares.push(share));
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
  expect(shares.length).toBeLessThanOrEqual(1 + 4 * seconds);
});

it('rejects running, waiting and later jobs when it closes', async () => {
  const running = await startEndless(executor);
  const waiting = executor.run(jobOf(), never()).catch((error) => error);
  await executor.close();
  expect([await running.failure, await waiting]).toEqual([expect.any(Error), expect.any(Error)]);
  await expect(executor.run(jobOf(), never())).rejects.toThrow(/closed/);
});

it('reaches the reference energies in a campaign on wasm', () => expectBothMinimizers('wasm', /^wasm$/));
