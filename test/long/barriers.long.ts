import { expect, it } from 'vitest';
import { finish } from '../support/catalog.ts';
import { withCatalog } from './support.ts';

const COPOLYMER = { functional: 'ohta-kawasaki', epsilon: 0.3, sigma: 1, mass: 0.12, lengths: [14, 12.2] };

it.each([1, 2, 3])('lowers the barrier from layers to hexagons to that of a converged string, from seed %i', (seed) =>
  withCatalog(2, async ({ catalog, explore }) => {
    const { states } = await explore({ ...COPOLYMER, runs: 24, seed });
    const [layers, hexagons] = [37.43094, 37.62384].map((wanted) =>
      states.find(({ energy }) => Math.abs(energy - wanted) < 2e-5),
    );
    const { campaign } = await finish(catalog, (await catalog.connect(layers.id, { toId: hexagons.id, seed })).id);
    const { barrier, searches } = await catalog.route(layers.id, hexagons.id);
    console.log(
      `seed ${seed}: ${barrier}, by ${searches} searches, in ${(Date.parse(campaign.finishedAt) - Date.parse(campaign.createdAt)) / 1000} s`,
    );
    expect(barrier).toBeLessThan(0.2496);
  }),
);
