import { expect, it } from 'vitest';
import { align, boxSymmetries } from '../../services/field/symmetry.ts';
import { compareAligned } from '../../services/landscape/identity/compare.ts';
import { boxOf } from '../../services/model/problem-json.ts';
import { Random } from '../../services/model/random.ts';
import { essence } from '../support/catalog.ts';
import { withCatalog } from './support.ts';

const PROBLEM = { functional: 'ohta-kawasaki', epsilon: 0.02, sigma: 100 };
const CAMPAIGN = { ...PROBLEM, dim: 2, mass: 0.25, runs: 2000, seed: 1 };

it('catalogs a landscape of hundreds of states, the same on any number of threads', async () => {
  const alone = await withCatalog(1, ({ explore }) => explore(CAMPAIGN));
  await withCatalog(2, async ({ catalog, explore, identify }) => {
    const { campaign, states } = await explore(CAMPAIGN);
    console.log(`${campaign.runs.converged} runs converged, on ${states.length} states`);
    expect(campaign.runs.converged).toBeGreaterThanOrEqual(0.95 * CAMPAIGN.runs);
    expect(states.length).toBeGreaterThan(200);
    expect(new Set(states.map(({ name }) => name)).size).toBe(states.length);
    expect(essence(states)).toEqual(essence(alone.states));

    // A state that was listed twice would have a neighbour in energy with the same field.
    for (const [index, state] of states.entries()) {
      for (const other of states.slice(index + 1).filter(({ energy }) => energy / state.energy - 1 < 1e-6)) {
        const { l2 } = compareAligned(boxOf(state), await catalog.field(state.id), await catalog.field(other.id));
        expect(l2, `${state.name} and ${other.name}`).toBeGreaterThan(0.02);
      }
    }

    const random = new Random(1, 'copies');
    const draw = (items) => items.splice(Math.floor(random.uniform() * items.length), 1)[0];
    const unsampled = [...states];
    for (let sample = 0; sample < 50; sample++) {
      const { id } = draw(unsampled);
      const field = await catalog.field(id);
      const symmetry = draw(boxSymmetries(field.lengths, false));
      const copy = align(field, { ...symmetry, shift: [random.uniform(), random.uniform()] }, field.shape);
      expect((await identify(copy, PROBLEM)).id).toBe(id);
    }
  });
});
