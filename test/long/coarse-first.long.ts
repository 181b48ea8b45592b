import { it } from 'vitest';
import { expectSameAfterCoarse } from '../catalog/coarse-first.ts';
import { withCatalog } from './support.ts';

const COPOLYMER = { functional: 'ohta-kawasaki', epsilon: 0.3, sigma: 1 };
const BLEND = { functional: 'flory-huggins', kappa: 2e-3, chi: 2.6 };

it.each([
  ['two interfaces between walls', { dim: 1, epsilon: 0.06, mass: 0, boundary: 'no-flux' }, { grid: [16] }],
  ['thin interfaces on a ring', { dim: 1, epsilon: 0.02, mass: 0.2 }, { grid: [48] }],
  ['a stripe and a droplet', { dim: 2, epsilon: 0.03, mass: 0.3 }, { grid: [32] }],
  ['a walled square', { dim: 2, epsilon: 0.04, mass: 0.1, boundary: 'no-flux' }, { grid: [24] }],
  ['a loose tolerance', { dim: 2, epsilon: 0.03, mass: 0 }, { tolerance: 1e-3 }],
  ['a cube', { dim: 3, epsilon: 0.04, mass: 0.3 }, { grid: [24] }],
  [
    'a blend in a channel',
    { ...BLEND, lengths: [1, 0.6], mass: 0.4, boundary: ['no-flux', 'periodic'] },
    { grid: [40, 24] },
  ],
  ['a copolymer', { ...COPOLYMER, lengths: [14, 12.2], mass: 0.12 }, { grid: [48, 42] }],
  [
    'a weak crystal',
    { functional: 'landau-brazovskii', xi: 1, gamma: 0.6, tau: -0.1, lengths: [12.6, 14.5], mass: 0 },
    { grid: [20, 24] },
  ],
  ['a sweep', { dim: 2, epsilon: 0.04, mass: [0.2, 0.4] }, { grid: [24] }],
])('lists the same after a coarse campaign as alone: %s', async (_, problem, refine) => {
  await withCatalog(2, ({ catalog }) => expectSameAfterCoarse(catalog, { ...problem, runs: 16, seed: 1 }, refine));
});
