import { afterAll, describe, expect, it } from 'vitest';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, essence, exploreOn, finish } from '../support/catalog.ts';
import { until } from '../support/processes.ts';

const SMALL = { dim: 2, epsilon: 0.03, mass: 0.1, seed: 4, method: 'grid' };

const database = await emptyDatabase();
afterAll(() => database.close());

async function withCoordinator(queue, work) {
  await database.queries.execute('truncate problems cascade');
  const coordinator = await Coordinator.start({ ...database, close: async () => {} }, queue);
  return work(coordinator).finally(() => coordinator.close());
}

it('starts from random fields with no network under method grid', async () => {
  const { states, runs } = await exploreOn(database, new LocalQueue(2), { ...SMALL, runs: 16 });
  expect(states.map(({ morphology }) => morphology)).toEqual(expect.arrayContaining(['lamellar', 'droplet']));
  expect(runs.map(({ status, network }) => [status, network])).toEqual(Array(16).fill(['converged', undefined]));
});

it('gives an extended campaign the catalog of one that was that long from the start', async () => {
  const whole = await exploreOn(database, new LocalQueue(2), { ...SMALL, runs: 12 });
  await withCoordinator(new LocalQueue(2), async (coordinator) => {
    const { campaign } = await finish(coordinator, (await coordinator.launch({ ...SMALL, runs: 3 })).id);
    const extended = await finish(coordinator, (await coordinator.extend(campaign.id, { runs: 9 })).id);
    expect(extended.campaign).toMatchObject({
      status: 'completed',
      runs: whole.campaign.runs,
      scope: { runsEach: 12 },
    });
    expect(essence(extended.states)).toEqual(essence(whole.states));
  });
});

describe('coverage', () => {
  it('stops a campaign at the chance asked for, after the same runs on any number of threads', async () => {
    const rule = { ...SMALL, runs: 200, untilUnseen: 0.02, minRuns: 1 };
    const expected = await exploreOn(database, new LocalQueue(1), rule);
    await withCoordinator(new LocalQueue(2), async (coordinator) => {
      const { campaign } = await finish(coordinator, (await coordinator.launch(rule)).id);
      const [{ runs, unseenChance }] = await coordinator.coverage(campaign.id);
      expect(campaign).toMatchObject({ status: 'completed', runs: expected.campaign.runs });
      expect([runs > 2, runs < 200, unseenChance <= 0.02]).toEqual([true, true, true]);
    });
  });

  it('stops at the cap, or not before the minimum', async () => {
    const totalOf = async (rule) =>
      (await exploreOn(database, new LocalQueue(2), { ...SMALL, ...rule })).campaign.runs.total;
    expect(await totalOf({ untilUnseen: 0.001, minRuns: 1, runs: 2 })).toBe(2);
    expect(await totalOf({ untilUnseen: 0.9, minRuns: 7 })).toBe(7);
  });

  it('counts no quick run while an earlier one is still going', async () => {
    const queue = new LocalQueue(2);
    const submit = queue.submit.bind(queue);
    const held = [];
    queue.submit = async (job) => (job.key.runIndex === 5 && job.key.step === 0 ? held.push(job) : submit(job));
    await withCoordinator(queue, async (coordinator) => {
      const { id } = await coordinator.launch({ ...SMALL, runs: 20, starts: 'random' });
      await until(
        async () =>
          (await coordinator.campaign(id)).runs.converged > 10 && (await coordinator.coverage(id))[0].runs >= 5,
        'later runs',
      );
      expect((await coordinator.coverage(id))[0].runs).toBe(5);
      await submit(held[0]);
      await finish(coordinator, id);
      expect((await coordinator.coverage(id))[0].runs).toBe(20);
    });
  });
});

it('continues states across a sweep, leaves them out of the coverage, and finds the crossing', async () => {
  await withCoordinator(new LocalQueue(2), async (coordinator) => {
    const sweep = { dim: 2, epsilon: 0.01, mass: '0.25:0.5:0.05', runs: 3, seed: 1, method: 'grid', starts: 'random' };
    const { campaign, states, runs } = await finish(coordinator, (await coordinator.launch(sweep)).id);
    const continued = runs.filter(({ origin }) => origin === 'continued');
    const total = (counts) => counts.reduce((sum, count) => sum + count, 0);
    expect(campaign.scope.masses).toEqual([0.25, 0.3, 0.35, 0.4, 0.45, 0.5]);
    expect(continued).toHaveLength(campaign.runs.total - 18);
    expect(total(states.map(({ guidedHits }) => guidedHits))).toBe(continued.length);
    expect(total(states.map(({ hits }) => hits))).toBe(campaign.runs.converged);
    expect((await coordinator.coverage(campaign.id)).map((each) => each.runs)).toEqual(Array(6).fill(3));
    expect((await coordinator.campaigns({ problemId: runs[4].problemId })).items).toHaveLength(1);

    const [{ branches, crossings }] = await coordinator.phaseDiagrams(campaign.id);
    expect(crossings).toMatchObject([
      { from: 'stripe normal to [1 0]', to: 'droplet, phase -1', isInterpolated: true },
    ]);
    expect(Math.abs(crossings[0].at - (1 - 2 / Math.PI))).toBeLessThan(0.02);
    for (const name of [crossings[0].from, crossings[0].to])
      expect(branches.find((each) => each.name === name).points).toHaveLength(6);
  });
});
