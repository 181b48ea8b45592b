import { expect, it } from 'vitest';
import { joinedGroups } from '../../services/model/graph.ts';
import { expectTransition, finishSearch, NUCLEUS, STRIPE_TO_DROPLET } from '../saddles/support.ts';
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
