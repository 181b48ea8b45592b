import { describe, expect, it } from 'vitest';
import { fieldOf, relativeError } from '../support/shapes.ts';
import { withCatalog } from './support.ts';

const CUBE = Array(3).fill(2 * Math.PI * Math.sqrt(6));
const SEEDS = [1, 2, 3];

/** Each state is its name, its energy density, and if known its lowest eigenvalue. The values are from an independent code. */
const LANDSCAPES = [
  [
    { functional: 'double-well', kappa: 2, rho: 5, phases: [0.3, 0.7], mass: 0.5, lengths: [200, 200] },
    [[/^stripe normal to \[1 0]$/, 19.081113408 / 200 ** 2]],
  ],
  [
    { functional: 'flory-huggins', dim: 2, kappa: 4e-4, chi: 2.5, mass: 0.35 },
    [
      [/^droplet, c-rich$/, -0.0990715398],
      [/^stripe/, -0.09878938803],
    ],
  ],
  [
    { functional: 'ohta-kawasaki', dim: 1, epsilon: 0.02, sigma: 100, mass: 0.25 },
    [
      [/^3 layers$/, 0.17679311134, 0.0538],
      [/^4 layers$/, 0.18133884646, 0.0295],
    ],
  ],
  [
    { functional: 'landau-brazovskii', xi: 1, tau: -0.4, gamma: 0.5, lengths: CUBE },
    [
      [/^3 tubes along \[1 1 1]/, -0.1933733014],
      [/^2 bicontinuous networks, genus 10/, -0.1912817925, 0.1086],
    ],
  ],
  [
    { dim: 2, epsilon: 0.02, mass: 0.4, boundary: 'no-flux' },
    [
      [/^quarter disc in a corner/, 0.01823602512],
      [/^one interface/, 0.01885618083],
    ],
  ],
];

describe.each(LANDSCAPES)('%j at default settings', (input, expected) => {
  it.each(SEEDS)('lists each reference state once, from seed %i', async (seed) => {
    const { campaign, states } = await withCatalog(2, ({ explore }) => explore({ ...input, seed }));
    for (const [name, density, lowest] of expected) {
      const near = states.filter(({ energyDensity }) => relativeError(energyDensity, density) < 1e-4);
      expect(near).toMatchObject([{ name: expect.stringMatching(name), stability: 'minimizer' }]);
      const error = relativeError(near[0].energyDensity, density);
      console.log(`${near[0].name}: ${near[0].hits} hits, error ${error.toExponential(1)}`);
      expect(error).toBeLessThan(campaign.problem.dim < 3 ? 2e-7 : 2e-5);
      if (lowest) expect(relativeError(near[0].eigenvalues[0], lowest)).toBeLessThan(5e-3);
    }
  });
});

it.each([
  ['its default grid', undefined, 2e-5],
  ['96³', [96], 2e-9],
])('reaches the strongly segregated gyroid on %s', async (_, grid, tolerance) => {
  const start = fieldOf(
    [32, 32, 32],
    (...periods) => {
      const x = periods.map((each) => 2 * Math.PI * each);
      return (
        6 *
        x.reduce(
          (sum, each, axis) => sum + Math.sin(2 * each) * Math.cos(x[(axis + 1) % 3]) * Math.sin(x[(axis + 2) % 3]),
          0,
        )
      );
    },
    CUBE,
  );
  const state = await withCatalog(1, ({ identify }) =>
    identify(start, { functional: 'landau-brazovskii', xi: 0.1, tau: -2, gamma: 2, grid }),
  );
  console.log(`${state.name}, ${state.stability}, on ${state.grid.join('×')}: ${state.energyDensity}`);
  expect(state.topology).toMatchObject({ morphology: 'bicontinuous', count: 2 });
  expect(relativeError(state.energyDensity, -12.94291551897)).toBeLessThan(tolerance);
});
