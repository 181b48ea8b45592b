import { expect, it } from 'vitest';
import { fromReduced, reduce } from '../../services/functional/reduced.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { solveBoundaries } from '../../services/landscape/crystal/boundary.ts';
import { grown } from './growing.ts';

it.each([
  [{ functional: 'landau-brazovskii', xi: 1, gamma: 0, mass: 0 }, 'tau', [-0.18, 0.02], 0],
  [{ functional: 'landau-brazovskii', xi: 1, gamma: 0, tau: -0.005 }, 'mass', [0, 0.15], 0.1],
  [{ functional: 'ohta-kawasaki', sigma: 1, mass: 0.1 }, 'epsilon', [0.4, 0.6], 0.485],
])('layers of %j fade along %s exactly where the closed form says', async (keys, parameter, between, exact) => {
  const contenders = await Promise.all(
    ['lamellar', 'uniform'].map(async (name, end) => {
      const { problem } = planCampaign({ ...keys, dim: 1, cell: 'free', [parameter]: between[end] });
      const field = await grown(problem, name, (2 * Math.PI) / reduce(problem).wave, 0.4);
      return { name, problem, field: fromReduced(problem, field) };
    }),
  );
  const [{ at }] = await solveBoundaries({ parameter, between, contenders });
  expect(Math.abs(at - exact)).toBeLessThanOrEqual(1e-12 * exact);
});
