import { afterAll, expect, it } from 'vitest';
import { Coordinator } from '../../services/coordinator/coordinator.ts';
import { nextBatchSize } from '../../services/landscape/survey/coverage.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { emptyDatabase, essence, finish } from '../support/catalog.ts';

const LINE = { functional: 'ohta-kawasaki', epsilon: 0.4, sigma: 1, lengths: [24], mass: 0, method: 'grid', seed: 1 };

const database = await emptyDatabase();
const queue = new LocalQueue(2);
const coordinator = await Coordinator.start(database, queue);
afterAll(() => coordinator.close());

/** All that the catalog holds after a campaign and its extensions. It is then emptied. */
async function catalogOf(input, ...extensions) {
  const { id } = await coordinator.launch(input);
  let last = await finish(coordinator, id);
  for (const extension of extensions) last = await finish(coordinator, (await coordinator.extend(id, extension)).id);
  const held = {
    counts: last.campaign.runs,
    states: essence((await coordinator.states({})).items),
    runs: last.runs.map(({ origin, seed, search, stateId, saddles }) => ({ origin, seed, search, stateId, saddles })),
    transitions: await coordinator.transitions({ campaignId: id }),
  };
  await coordinator.delete(id);
  return held;
}

it('an extended campaign that connects its minimizers is one that was so long from the start', async () => {
  const whole = await catalogOf({ ...LINE, connect: true, runs: 6 });
  expect(whole.transitions.length).toBeGreaterThan(0);
  expect(await catalogOf({ ...LINE, connect: true, runs: 2 }, { runs: 4 })).toEqual(whole);
});

it('an extended sweep keeps every run that it had, its continuations too', async () => {
  const sweep = { ...LINE, mass: [0, 0.1, 0.2], runs: 1 };
  const { runs } = await catalogOf(sweep);
  expect(runs.map(({ origin }) => origin)).toContain('continued');
  expect((await catalogOf(sweep, { runs: 1 })).runs.slice(0, runs.length)).toEqual(runs);
});

it('gives no job the name of one that it took back, so that a late result cannot be mistaken', async () => {
  const names = [];
  const submit = queue.submit.bind(queue);
  queue.submit = (bundle) => {
    for (let at = 0; at < bundle.count; at++) names.push(`${bundle.key.runIndex + at}.${bundle.key.step}`);
    return submit(bundle);
  };
  await catalogOf({ ...LINE, connect: true, runs: 2 }, { runs: 1 }).finally(() => delete queue.submit);
  expect(names.length).toBeGreaterThan(6);
  expect(names).toEqual([...new Set(names)]);
});

it.each([10, 32, 40, 50])('a stopping rule that takes over after %d runs decides after the same runs', (done) => {
  const scope = { runsEach: 100, untilUnseen: 0.01, minRuns: 32 };
  const ends = (started) => {
    const size = nextBatchSize(scope, { started, basins: [] });
    return size === 0 ? [] : [started + size, ...ends(started + size)];
  };
  expect(ends(0)).toEqual([32, 48, 64, 80, 100]);
  expect(ends(done)).toEqual(ends(0).filter((end) => end > done));
});
