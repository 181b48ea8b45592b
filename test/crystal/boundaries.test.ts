import { describe, expect, it } from 'vitest';
import { fromReduced, reduce } from '../../services/functional/reduced.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { solveBoundaries } from '../../services/landscape/crystal/boundary.ts';
import { summarizeCrystal } from '../../services/landscape/crystal/summary.ts';
import { glance } from '../../services/landscape/shape/classify.ts';
import { Random } from '../../services/model/random.ts';
import { grown } from './growing.ts';

const COPOLYMER = { functional: 'ohta-kawasaki', sigma: 1 };
const LANDAU = { functional: 'landau-brazovskii', xi: 1, gamma: 0 };

async function contender(name, keys) {
  const { problem } = planCampaign({ ...keys, cell: 'free' });
  const side = ((name === 'hexagonal' ? 2 / Math.sqrt(3) : 1) * 2 * Math.PI) / reduce(problem).wave;
  const field = await grown(problem, name, side, 0.4);
  return {
    name,
    problem,
    field: fromReduced(problem, field),
    energy: summarizeCrystal(problem, field, glance(field)).energy,
  };
}

async function crossingOf({ keys, parameter, between, phases }) {
  const contenders = await Promise.all(
    phases.map((name, end) => contender(name, { ...keys, [parameter]: between[end] })),
  );
  const crossings = await solveBoundaries({ parameter, between, contenders });
  expect(crossings).toMatchObject([{ from: phases[0], to: phases[1] }]);
  return crossings[0];
}

const random = new Random(1, 'sweeps');
const within = (least, most) => Number((least + (most - least) * random.uniform()).toPrecision(3));
const twelve = (draw) => Array.from({ length: 12 }, draw);

describe('a continuous transition is solved where the uniform state turns unstable', () => {
  const phases = ['lamellar', 'uniform'];
  it.each([
    ...twelve(() => ({
      ...{ keys: { ...LANDAU, xi: within(0.5, 2), dim: 1, mass: 0 }, parameter: 'tau' },
      ...{ between: [within(-0.6, -0.02), within(0.01, 0.4)], exact: 0 },
    })),
    ...twelve(() => within(0, 0.15)).map((mass) => ({
      ...{ keys: { ...COPOLYMER, dim: 1, mass }, parameter: 'epsilon' },
      ...{ between: [within(0.3, 0.44), within(0.51, 0.7)], exact: (1 - 3 * mass ** 2) / 2 },
    })),
  ])('along $parameter, between $between', async (sweep) => {
    const { at } = await crossingOf({ ...sweep, phases });
    expect(Math.abs(at - sweep.exact) / (sweep.between[1] - sweep.between[0])).toBeLessThan(1e-4);
  });
});

describe('a first-order transition is solved where both phases, grown afresh, have one energy', () => {
  it.each([
    ...twelve(() => within(-0.5, -0.1)).map((tau) => ({
      ...{ keys: { ...LANDAU, tau, dim: 2 }, phases: ['hexagonal', 'uniform'] },
      between: [within(0.6, 0.75), within(1, 1.3)].map((share) => share * Math.sqrt(-tau / 0.3)),
    })),
    ...twelve(() => ({
      ...{ keys: { ...COPOLYMER, epsilon: within(0.36, 0.41), dim: 2 }, phases: ['lamellar', 'hexagonal'] },
      between: [within(0, 0.08), within(0.18, 0.22)],
    })),
  ])('from $phases.0 to $phases.1, between $between', async (sweep) => {
    const { at, energyDensity } = await crossingOf({ ...sweep, parameter: 'mass' });
    for (const name of sweep.phases)
      expect((await contender(name, { ...sweep.keys, mass: at })).energy).toBeCloseTo(energyDensity, 6);
  });
});

it('solves a steep crossing beside the place where its crystal melts', async () => {
  const sweep = { keys: { ...LANDAU, tau: -0.3, dim: 2 }, parameter: 'mass', between: [0.75, 1] };
  expect(await crossingOf({ ...sweep, phases: ['hexagonal', 'uniform'] })).toMatchObject({
    at: expect.closeTo(0.86192, 5),
    energyDensity: expect.closeTo(0.2830156, 6),
  });
});
