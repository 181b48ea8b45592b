import { expect } from 'vitest';
import { finish } from '../support/catalog.ts';

const figuresOf = ({ states }) =>
  states.map(({ energy, stability, morseIndex, grid, hits, visits }) => ({
    energy,
    stability,
    morseIndex,
    grid,
    hits,
    visits,
  }));

/** Holds a default campaign that follows a coarse one to the default one alone. It leaves the two in the catalog. */
export async function expectSameAfterCoarse(catalog, input, refine) {
  const explore = async (given) => finish(catalog, (await catalog.launch(given)).id);
  const alone = await explore(input);
  await catalog.delete(alone.campaign.id);
  const coarse = await explore({ ...input, refine });
  const after = await explore(input);
  expect(figuresOf(after)).toEqual(figuresOf(alone));
  expect(after.states.filter(({ earlier }) => earlier).length).toBeGreaterThan(0);
  return { coarse, after };
}
