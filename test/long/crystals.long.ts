import { expect, it } from 'vitest';
import { withCatalog } from './support.ts';

const COPOLYMER = { functional: 'ohta-kawasaki', dim: 3, epsilon: 0.4, sigma: 1 };
const LOWEST = [
  { mass: 0.05, phase: 'lamellar', density: 0.2424028745, side: 3.9821 },
  { mass: 0.1, phase: 'double gyroid', group: 230, density: 0.2397416715, side: 9.8941 },
  { mass: 0.18, phase: 'hexagonal', density: 0.2302921569, side: 4.6046 },
  { mass: 0.27, phase: 'bcc', group: 229, density: 0.2136900553, side: 5.7061 },
];
const SEARCHES = [...[1, 2, 3].map((seed) => ({ cell: 'free', seed })), { cell: 'scale', seed: 1 }];

it.each(SEARCHES.flatMap((search) => LOWEST.map((lowest) => ({ ...search, ...lowest }))))(
  'finds $phase lowest at mass $mass from 128 random starts and no box: cell $cell, seed $seed',
  ({ cell, seed, mass, phase, group, density, side }) =>
    withCatalog(2, async ({ explore }) => {
      const { campaign, states } = await explore({ ...COPOLYMER, mass, cell, seed, runs: 128, starts: 'random' });
      const [first] = states;
      const errors = [first.energyDensity - density, first.cell.lengths[0] - side].map(Math.abs);
      console.log(
        `${first.name}: ${first.hits} hits, off by ${errors.map((each) => each.toExponential(0))}; ${states.length} states from ${campaign.runs.converged} runs`,
      );
      expect([first.phase, first.spaceGroup?.number, first.stability]).toEqual([phase, group, 'minimizer']);
      expect(errors[0]).toBeLessThan(1e-6);
      expect(errors[1]).toBeLessThan(1e-3);
      expect(states.filter((state) => state.phase === phase)).toHaveLength(1);
      expect(campaign.runs.converged).toBeGreaterThanOrEqual(122);
    }),
);

it('solves a line of the classic diagram, with a gyroid window that no point of the sweep lies in', () =>
  withCatalog(2, async ({ catalog, explore }) => {
    const { campaign } = await explore({
      ...COPOLYMER,
      mass: [0.05, 0.14, 0.22, 0.29, 0.36],
      cell: 'free',
      seed: 1,
      runs: 32,
    });
    const [{ crossings, lowest }] = await catalog.phaseDiagrams(campaign.id);
    expect(lowest.map(({ name }) => name)).not.toContain('double gyroid');
    expect(crossings.map(({ to }) => to).filter((name) => !['Fddd', 'fcc', 'hcp'].includes(name))).toEqual([
      'double gyroid',
      'hexagonal',
      'bcc',
      'uniform',
    ]);
    for (const { energyDensity } of crossings) expect(energyDensity).toBeDefined();
  }));
