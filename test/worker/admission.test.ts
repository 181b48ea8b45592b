import { setImmediate as turn } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { Activity } from '../../services/queue/activity.ts';
import { Crew } from '../../services/queue/crew.ts';
import { Executor } from '../../services/worker/executor.ts';
import { ThreadPool } from '../../services/worker/thread-pool.ts';

// As Slurm grants it: room for two runs at 192³, of 3.6 GB each.
vi.stubEnv('SLURM_MEM_PER_NODE', '8192');
vi.mock('node:os', async (original) => ({ ...(await original()), totalmem: () => 2 ** 40 }));
vi.spyOn(process, 'constrainedMemory').mockReturnValue(0);

/** Gives eight threads a job for each side. The jobs compute nothing, and end when they are told to. */
async function submit(sides) {
  const running = new Map();
  vi.spyOn(ThreadPool.prototype, 'run').mockImplementation(
    ({ job: { seed } }) => new Promise((resolve) => running.set(seed, resolve)),
  );
  const executor = await Executor.open({ engine: 'reference', threads: 8 });
  onTestFinished(() => executor.close());
  const withdrawals = sides.map((side, seed) => {
    const input = { dim: 3, epsilon: 0.1, mass: 0, method: 'grid', refine: { grid: [side, side, side] } };
    const { problem, settings } = planCampaign(input);
    const withdrawal = new AbortController();
    executor.run({ problem, settings, seed, task: { kind: 'start' } }, withdrawal.signal).catch(() => {});
    return withdrawal;
  });
  /** Ends those jobs, and says which are running then. */
  const after = async (...seeds) => {
    for (const seed of seeds) {
      (running.get(seed) ?? (() => withdrawals[seed].abort()))();
      running.delete(seed);
    }
    await turn();
    return [...running.keys()];
  };
  await turn();
  return after;
}

it('runs two of eight 192³ jobs at a time in room for two', async () => {
  const after = await submit(Array(8).fill(192));
  expect(await after()).toEqual([0, 1]);
  expect(await after(1)).toEqual([0, 2]);
  expect(await after(0, 2)).toEqual([3, 4]);
});

it('fills its slots with small jobs, and no more', async () => {
  const after = await submit(Array(9).fill(32));
  expect(await after()).toHaveLength(8);
});

it('lets no job overtake a large one, which runs alone', async () => {
  const after = await submit([32, 256, 32]);
  expect(await after()).toEqual([0]);
  expect(await after(0)).toEqual([1]);
  expect(await after(1)).toEqual([2]);
});

it('lets the next in when a waiting job is withdrawn', async () => {
  const after = await submit([32, 256, 32]);
  expect(await after(1)).toEqual([0, 2]);
});

it('has a crew take on only the runs that memory holds, so that the rest are left to other workers', async () => {
  const endings = [];
  vi.spyOn(ThreadPool.prototype, 'run').mockImplementation(() => new Promise((resolve) => endings.push(resolve)));
  const activity = new Activity(await Executor.open({ engine: 'reference', threads: 8 }));
  onTestFinished(() => activity.executor.close());
  const crew = new Crew(activity, { lookupsFor: () => ({}) });
  const input = { dim: 3, epsilon: 0.1, mass: 0, method: 'grid', refine: { grid: [192, 192, 192] } };
  const { problem, settings } = planCampaign(input);
  const span = { key: { campaignId: 'c', runIndex: 0, step: 0 }, count: 3, places: [0, 0, 0] };
  const bundle = { ...span, seed: 1, settings, task: { kind: 'start' }, problems: [{ id: 'p', problem }] };
  void crew.run(bundle, new AbortController().signal);
  for (const expected of [
    [2, false],
    [2, false],
    [1, true],
  ]) {
    await turn();
    expect([activity.report().running.length, crew.hasRoom]).toEqual(expected);
    endings.shift()();
  }
});
