import { describe, expect, it } from 'vitest';
import { energyOn } from '../../services/energy/choose.ts';
import { chartOf } from '../../services/field/chart/charts.ts';
import { sumOverAxes } from '../../services/field/indexing.ts';
import { sizesOn } from '../../services/functional/cut-cells.ts';
import { defaultGrid } from '../../services/functional/grid.ts';
import { shapeSizesOf } from '../../services/functional/volume.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { randomStart } from '../../services/landscape/descent/random-start.ts';
import { relax } from '../../services/landscape/descent/relax.ts';
import { fieldIn } from '../../services/model/problem.ts';
import { Random } from '../../services/model/random.ts';
import { allocate, dot } from '../../services/native/vectors.ts';

const problemOf = (keys) => planCampaign(keys).problem;
const COPOLYMER = { functional: 'ohta-kawasaki', epsilon: 0.08, sigma: 20, mass: 0.1 };
const ELLIPSE = '1 - (x - 0.5)^2/0.2 - (y - 0.5)^2/0.12';
const RIM = { rim: { energy: '-0.02*u + 0.01*u^2' } };

const CASES = {
  'a wetting wall': { ...COPOLYMER, dim: 2, walls: { 'y-': { energy: '-0.02*u*cos(2*pi*x)' } } },
  'held values': { dim: 2, epsilon: 0.1, mass: 0.1, walls: { x: { value: { u: 'sin(2*pi*y)/2' } } } },
  'a disc': { ...COPOLYMER, shape: 'disc', radius: 0.5, walls: RIM },
  'a ball': { ...COPOLYMER, shape: 'ball', radius: 0.4, walls: RIM },
  'a cylinder': { ...COPOLYMER, shape: 'cylinder', radius: 0.4, lengths: 0.5, walls: RIM },
  'an ellipse': { ...COPOLYMER, dim: 2, inside: ELLIPSE, walls: RIM },
};

function wavy(problem, seed) {
  const [shape, random] = [defaultGrid(problem), new Random(seed, 'walls')];
  const phases = shape.map(() => 6 * random.normal());
  const angles = sumOverAxes(shape, (axis, index) => Math.sin((2 * Math.PI * index) / shape[axis] + phases[axis]));
  return fieldIn(problem, shape, angles.map(Math.sin));
}

it.each(Object.entries(CASES))('has the gradient and the Hessian of its energy, with %s', (_, keys) => {
  const problem = problemOf(keys);
  const energy = energyOn(problem, wavy(problem, 1));
  const [x, other] = [energy.space.start(), energyOn(problem, wavy(problem, 2)).space.start()];
  const change = other.map((value, at) => value - x[at]);
  const [gradient, product, ahead, behind] = [0, 0, 0, 0].map(() => allocate(x.length));
  const moved = (step) => x.map((value, at) => value + step * change[at]);
  const step = 1e-4;
  const slope = (energy.evaluate(moved(step), ahead) - energy.evaluate(moved(-step), behind)) / (2 * step);
  energy.evaluate(x, gradient);
  energy.hessianAt(x).apply(change, product);
  expect(Math.abs(dot(gradient, change) / slope - 1)).toBeLessThan(1e-6);
  const miss = product.map((value, at) => value - (ahead[at] - behind[at]) / (2 * step));
  expect(Math.sqrt(dot(miss, miss) / dot(product, product))).toBeLessThan(1e-6);
});

// The first zeros of J₁′ and of j₁′.
it.each([
  ['a disc', { shape: 'disc', radius: 0.5 }, 1.8411837813],
  ['a ball', { shape: 'ball', radius: 0.5 }, 2.0815759778],
])('has the longest standing wave of %s', (_, keys, zero) => {
  const problem = problemOf({ epsilon: 0.08, ...keys });
  const squares = chartOf(problem, defaultGrid(problem)).waves().squares(0);
  const least = squares.filter((square) => square > 1e-6).sort()[0];
  expect(Math.abs(Math.sqrt(least) / (zero / 0.5) - 1)).toBeLessThan(1e-8);
});

describe('inside a formula', () => {
  it.each([
    ['an ellipse', 2, ELLIPSE, Math.PI * Math.sqrt(0.024), 1e-5],
    ['a band whose edges lie on samples', 2, 'min(y - 0.25, 0.75 - y)', 0.5, 1e-9],
    ['a ball', 3, '0.16 - (x - 0.5)^2 - (y - 0.5)^2 - (z - 0.5)^2', (4 / 3) * Math.PI * 0.064, 2e-4],
  ])('has the volume of %s', (_, dim, inside, volume, accuracy) => {
    expect(Math.abs(shapeSizesOf(problemOf({ dim, epsilon: 0.05, inside })).volume / volume - 1)).toBeLessThan(
      accuracy,
    );
  });

  it('has the length of a circle', () => {
    const problem = problemOf({ dim: 2, epsilon: 0.05, inside: '0.16 - (x - 0.47)^2 - (y - 0.5)^2' });
    expect(Math.abs(sizesOn(problem, [64, 64]).area / (0.8 * Math.PI) - 1)).toBeLessThan(1e-3);
  });

  it('undoes its Laplacian, but for the mean', () => {
    const problem = problemOf(CASES['an ellipse']);
    const { shape, values } = wavy(problem, 3);
    const [chart, out] = [chartOf(problem, shape), allocate(values.length)];
    chart.applyPowers(new Map([[-1, 1]]), 0, values, out);
    chart.applyPowers(new Map([[1, 1]]), 0, out, out);
    const mean = dot(chart.weights, values) / chart.size;
    const misses = out.map((value, at) => chart.weights[at] * Math.abs(value + mean - values[at]));
    expect(Math.max(...misses)).toBeLessThan(1e-7);
  });
});

it('relaxes a rough field in a ball, whose nodes crowd at the poles', async () => {
  const problem = problemOf({ ...COPOLYMER, epsilon: 0.03, sigma: 100, mass: 0, shape: 'ball', radius: 0.45 });
  const start = energyOn(problem, randomStart(problem, [14, 14, 14], 1));
  expect((await relax(start, { tolerance: 1e-3, maxSteps: 150 })).outcome).toBe('converged');
});
