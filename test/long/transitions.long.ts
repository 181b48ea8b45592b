import { expect, it } from 'vitest';
import { joinedGroups } from '../../services/model/graph.ts';
import { LocalQueue } from '../../services/queue/local.ts';
import { expectTransition, finishSearch, NUCLEUS, STRIPE_TO_DROPLET } from '../saddles/support.ts';
import { emptyDatabase, essence, exploreOn, finish } from '../support/catalog.ts';
import { startCluster } from '../support/cluster.ts';
import { startPostgres } from '../support/servers.ts';
import { withCatalog } from './support.ts';

const [TUBE, PERFORATED, SLAB, DROPLET] = [0.03628491, 0.03751267, 0.03771203, 0.04018102];
const OF_THE_ZOO = [
  { ends: [TUBE, DROPLET], saddle: 0.04032141, eigenvalue: -0.26 },
  { ends: [TUBE, PERFORATED], saddle: 0.03778103, eigenvalue: -0.0125 },
  { ends: [PERFORATED, SLAB], saddle: 0.038683, eigenvalue: -0.0324 },
];

function connected(input, options) {
  return withCatalog(2, async ({ catalog, explore }) => {
    const { campaign, states } = await explore(input);
    const started = performance.now();
    const found = await finishSearch(catalog, catalog.connect(campaign.id, options));
    const seconds = Math.round((performance.now() - started) / 1000);
    console.log(`${found.transitions.length} transitions from ${found.runs.length} runs in ${seconds} s`);
    return { ...found, minimizers: states.filter(({ stability }) => stability !== 'saddle').map(({ id }) => id) };
  });
}

it.each([1, 2, 3])('finds the reference transitions in 2D from seed %i', async (seed) => {
  for (const reference of [STRIPE_TO_DROPLET, NUCLEUS])
    expectTransition(await connected({ ...reference.problem, runs: 24, seed }), reference, 1e-6);
});

it.each([1, 2, 3])("finds the zoo's reference transitions, and joins its minimizers, from seed %i", async (seed) => {
  const found = await connected({ preset: 'zoo', seed });
  for (const reference of OF_THE_ZOO) expectTransition(found, reference, 2e-5);
  expect(joinedGroups(found.minimizers, found.transitions)).toHaveLength(1);
});

it('joins nine in ten of the 50 lowest minimizers of a rich landscape', async () => {
  const { states, minimizers, transitions } = await connected({ preset: 'ohta-kawasaki', seed: 1 }, { lowest: 50 });
  const known = states.filter(({ stability }) => stability !== 'saddle').map(({ id }) => id);
  for (const ids of [minimizers, known]) {
    const [largest] = joinedGroups(ids.slice(0, 50), transitions);
    console.log(`${largest.length} of the lowest 50 of ${ids.length} are joined`);
    expect(largest.length).toBeGreaterThanOrEqual(45);
  }
});

it('finds the embedded transitions on two workers', async () => {
  const input = { dim: 2, epsilon: 0.04, mass: 0.35, boundary: 'no-flux', runs: 12, seed: 1, connect: true };
  const embedded = await emptyDatabase();
  const expected = await exploreOn(embedded, new LocalQueue(1), input).finally(() => embedded.close());
  const cluster = await startCluster(await startPostgres());
  await Promise.all([cluster.startWorker(), cluster.startWorker()]);
  const { campaign, states } = await finish(cluster.client, (await cluster.client.launch(input)).id);
  expect(await cluster.client.transitions({ campaignId: campaign.id })).not.toEqual([]);
  expect(campaign.runs).toEqual(expected.campaign.runs);
  expect(essence(states)).toEqual(essence(expected.states));
  await cluster.expectNothingLeft();
});

it.each([
  { functional: 'double-well', dim: 2, kappa: 2, rho: 5, phases: [0.3, 0.7], mass: 0.56, lengths: 50 },
  { functional: 'flory-huggins', dim: 2, kappa: 1.6e-3, chi: 2.5, mass: 0.37 },
  { functional: 'ohta-kawasaki', dim: 1, epsilon: 0.02, sigma: 100, mass: 0.25, boundary: 'no-flux' },
  { functional: 'landau-brazovskii', dim: 2, xi: 1, tau: -0.3, gamma: 0.6, lengths: [4 * Math.PI, 14.5] },
  { dim: 2, epsilon: 0.04, mass: 0.35, boundary: 'no-flux' },
])('joins the two lowest minimizers of %j', (problem) =>
  withCatalog(2, async ({ catalog, explore }) => {
    const { states } = await explore({ ...problem, runs: 16, seed: 1, connect: true });
    const [first, second] = states.filter(({ stability }) => stability !== 'saddle');
    const { barrier, transitions } = await catalog.route(second.id, first.id);
    expect(barrier).toBeGreaterThan(0);
    for (const { saddleId } of transitions)
      expect(await catalog.state(saddleId)).toMatchObject({ morseIndex: 1, residual: expect.closeTo(0, 5) });
  }),
);
