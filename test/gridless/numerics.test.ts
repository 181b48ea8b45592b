import { describe, expect, it } from 'vitest';
import { GridEnergy } from '../../services/energy/grid-energy.ts';
import { onAxes } from '../../services/field/axes.ts';
import { sumOverAxes } from '../../services/field/indexing.ts';
import { meanOf } from '../../services/field/statistics.ts';
import { defaultGrid } from '../../services/functional/grid.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { relax } from '../../services/landscape/descent/relax.ts';
import { layoutOfPattern } from '../../services/landscape/gridless/round.ts';
import { networkDistance } from '../../services/landscape/identity/align-networks.ts';
import { certify } from '../../services/landscape/stability/certify.ts';
import { fieldIn, massOf } from '../../services/model/problem.ts';
import { Random } from '../../services/model/random.ts';
import { sectionProblem } from '../../services/model/section.ts';
import { networkOnAxes, shiftedNetwork, variancesOf } from '../../services/ritz/axes.ts';
import { drawBall } from '../../services/ritz/ball.ts';
import { openEngine } from '../../services/ritz/engines/select.ts';
import { EFFORTS, fitNetwork } from '../../services/ritz/fit.ts';
import { measureNetwork } from '../../services/ritz/measure.ts';
import { initialNetwork } from '../../services/ritz/network.ts';
import { sampleNetwork } from '../../services/ritz/readout.ts';
import { expectSameVerdict } from './support.ts';

const engine = await openEngine('auto');
const SMALL = { width: 16, blocks: 2, gain: 1 / 3 };

async function ballNetwork(problem, count, seed) {
  const network = initialNetwork(problem, { kind: 'ball', amplitude: 1 }, SMALL, seed);
  const random = new Random(seed, 'ball');
  const { axes, target } = drawBall(problem, count, random);
  await fitNetwork(engine, network, target, EFFORTS.rough, random);
  return { axes, network };
}

describe('a section gives the verdict of the whole 4D grid', () => {
  const TUBE = { epsilon: 0.025, mass: 0.5, count: 2, depth: 2 };
  it.each([
    { ...TUBE, name: 'a short tube', rest: [0.5, 0.4], verdict: ['minimizer', 0] },
    { ...TUBE, name: 'a tube long enough to bead up', rest: [1, 0.4], verdict: ['saddle', 2] },
    { ...TUBE, name: 'that between walls', rest: [0.5, 0.4], walls: true, verdict: ['saddle', 1] },
    { epsilon: 0.03, mass: 0.2, count: 1, depth: 2, name: 'a slab', rest: [0.5, 0.6, 0.7], verdict: ['minimizer', 0] },
    {
      epsilon: 0.06,
      mass: 0.3,
      count: 1,
      depth: 0,
      name: 'an unstable uniform state',
      rest: [0.5, 0.7, 0.3],
      verdict: ['saddle', 6],
    },
  ])('for $name', async ({ epsilon, mass, count, depth, rest, walls, verdict }) => {
    const boundary = ['periodic', 'periodic', walls ? 'no-flux' : 'periodic', 'periodic'];
    const { problem } = planCampaign({ epsilon, mass, lengths: [...Array(count).fill(0.5), ...rest], boundary });
    const axes = [...Array(count).keys()];
    const section = sectionProblem(problem, axes);
    const shape = Array(count).fill(32);
    const values = sumOverAxes(shape, (_, index) => Math.cos((2 * Math.PI * index) / 32)).map((sum) =>
      Math.tanh(depth * (sum + (count - 1))),
    );
    const { field } = await relax(new GridEnergy(section, fieldIn(section, shape, values)), {
      tolerance: 1e-7,
      maxSteps: 500,
    });
    const sides = defaultGrid(problem).map((side, axis) => shape[axis] ?? side);
    const extruded = fieldIn(
      problem,
      sides,
      onAxes(
        field,
        sides.map((_, axis) => axes.indexOf(axis)),
        sides,
      ),
    );
    const { summary, certificate } = (await certify(problem, extruded)).landing;
    expect([certificate.stability, certificate.morseIndex]).toEqual(verdict);
    await expectSameVerdict(problem, extruded, axes, { ...certificate, energy: summary.energy });
  });
});

it("covers a network's true energy with two standard errors about 95 times in 100", async () => {
  const { problem } = planCampaign({ dim: 3, epsilon: 0.04, mass: 0.5 });
  const { network } = await ballNetwork(problem, 3, 1);
  const { values } = await sampleNetwork(engine, network, [96, 96, 96]);
  const lacking = massOf(problem) - meanOf(values);
  const truth = new GridEnergy(
    problem,
    fieldIn(
      problem,
      [96, 96, 96],
      values.map((value) => value + lacking),
    ),
  ).report().energy;
  network.weights[network.weights.length - 1] += lacking;
  let covered = 0;
  for (let seed = 1; seed <= 100; seed++) {
    const { energy, error } = await measureNetwork(engine, problem, network, new Random(seed, 'test'), 1024);
    covered += Number(Math.abs(energy - truth) <= 2 * error);
  }
  console.log(`covered ${covered} times`);
  // A true 95% falls outside this once in a hundred.
  expect(covered).toBeGreaterThanOrEqual(89);
  expect(covered).toBeLessThan(100);
});

describe('in six dimensions', () => {
  const { problem } = planCampaign({ dim: 6, epsilon: 0.03, mass: 0.9 });

  it('finds the axes that a network varies along, and tells a ball on all of them from one on fewer', async () => {
    const { axes, network } = await ballNetwork(problem, 3, 2);
    const { total, byAxis } = await variancesOf(engine, network);
    expect([...byAxis.keys()].filter((axis) => byAxis[axis] > 0.02 * total)).toEqual(axes.toSorted());
    expect((await layoutOfPattern(engine, problem, network)).isBall).toBe(false);
    const own = networkOnAxes(network, axes, [1, 1, 1]);
    const layout = await layoutOfPattern(engine, sectionProblem(problem, axes), shiftedNetwork(own, [0.2, 0, 0.7]));
    expect(layout).toMatchObject({
      isBall: true,
      inside: -1,
      centre: [0.7, 0.5, 0.2].map((at) => expect.closeTo(at, 1)),
    });
    expect(layout.area / (4 * Math.PI * ((3 * 0.05) / (4 * Math.PI)) ** (2 / 3))).toBeCloseTo(1, 0);
  });

  it('aligns a network with a turned and shifted copy, and not with another', async () => {
    const [first, other] = [1, 2].map((seed) =>
      initialNetwork(problem, { kind: 'separable', maxFrequency: seed, amplitude: 1 }, SMALL, seed),
    );
    const turned = networkOnAxes(first, [1, 0, 2, 5, 4, 3], problem.domain.lengths);
    for (const row of turned.architecture.frequencies) row[2] *= -1;
    const copy = shiftedNetwork(turned, [0.1, 0.35, 0.8, 0, 0.52, 0.9]);
    expect(await networkDistance(engine, problem, first, copy, 0.05)).toBeLessThan(0.05);
    expect(await networkDistance(engine, problem, first, other, 0.05)).toBeGreaterThan(0.15);
  });
});

it.each([
  [{ preset: 'ohta-kawasaki', method: 'network' }, 'only a grid can'],
  [{ dim: 5, epsilon: 0.03, method: 'grid' }, 'too high for method grid'],
  [{ dim: 5, epsilon: 0.03, connect: true }, 'on a grid'],
  [{ dim: 5, epsilon: 0.03, engine: 'webgpu' }, 'Leave engine out'],
  [{ dim: 2, epsilon: 0.03, method: 'network', features: 'none' }, 'periodic features'],
  [{ dim: 2, epsilon: 0.03, method: 'network', refine: { grid: 64 } }, 'uses no grid'],
  [{ dim: 2, epsilon: 0.03, features: 'ball' }, 'need method network'],
])('refuses %j', (input, reason) => {
  expect(() => planCampaign(input)).toThrow(reason);
});
