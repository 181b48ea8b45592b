import { describe, expect, it } from 'vitest';
import { Random } from '../../services/model/random.ts';
import { Adam } from '../../services/optimize/adam.ts';
import { minimize } from '../../services/optimize/lbfgs.ts';
import { lowestEigenpairs } from '../../services/optimize/lobpcg.ts';
import { solveSymmetric } from '../../services/optimize/minres.ts';
import { huntOverlooked } from '../../services/optimize/overlooked.ts';
import { eigenpairsOf, inner } from '../../services/optimize/small-eigen.ts';

function rosenbrock([x, y], gradient) {
  gradient.set([-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)]);
  return (1 - x) ** 2 + 100 * (y - x * x) ** 2;
}

function booth([x, y], gradient) {
  const [a, b] = [x + 2 * y - 7, 2 * x + y - 5];
  gradient.set([2 * a + 4 * b, 4 * a + 2 * b]);
  return 1e6 + a * a + b * b;
}

function flatWithFalseSlope(_, gradient) {
  gradient.fill(1);
  return 0;
}

const OPTIONS = { memory: 5, maxSteps: 200, tolerance: 1e-9 };
const diagonal = (entries) => ({
  apply: (vector, out) => out.set(vector.map((value, at) => entries[at] * value)),
  precondition: (vector) => vector.set(vector.map((value, at) => value / (1 + Math.abs(entries[at])))),
});

describe('L-BFGS', () => {
  it.each([
    ['Rosenbrock', rosenbrock, [-1.2, 1], [1, 1]],
    ['Booth, where roundoff hides the last gains', booth, [-8, 9], [1, 3]],
  ])('finds the minimum of %s', async (_, evaluate, start, minimum) => {
    const x = Float64Array.from(start);
    expect((await minimize({ evaluate, precision: 1e-15 }, x, OPTIONS)).outcome).toBe('converged');
    expect([...x]).toEqual(minimum.map((each) => expect.closeTo(each, 7)));
  });

  it.each([
    ['step-limit', rosenbrock, 3],
    ['not-finite', () => Number.NaN, 3],
    ['stalled', flatWithFalseSlope, 50],
  ])('says when it stopped as %s', async (outcome, evaluate, maxSteps) => {
    const result = await minimize({ evaluate, precision: 0 }, Float64Array.of(1.1, 1.21), { ...OPTIONS, maxSteps });
    expect(result.outcome).toBe(outcome);
  });
});

it('Adam first steps by the learning rate, then reaches the minimum', () => {
  const [x, gradient, adam] = [Float64Array.of(0, 0), new Float64Array(2), new Adam(2)];
  for (let step = 0; step < 3000; step++) {
    booth(x, gradient);
    adam.step(x, gradient, 0.05);
    if (step === 0) expect(x[0]).toBeCloseTo(0.05, 8);
  }
  expect([...x]).toEqual([expect.closeTo(1, 3), expect.closeTo(3, 3)]);
});

it('MINRES solves an indefinite system', () => {
  const entries = Float64Array.from({ length: 30 }, (_, at) => at - 4.5);
  const { outcome, solution } = solveSymmetric(
    diagonal(entries),
    entries.map(() => 1),
    { relativeTolerance: 1e-12, maxSteps: 100 },
  );
  expect(outcome).toBe('converged');
  expect([...solution]).toEqual([...entries].map((entry) => expect.closeTo(1 / entry, 9)));
});

it('LOBPCG finds repeated and negative eigenvalues, and leaves out what it is told to', () => {
  const entries = Float64Array.from({ length: 300 }, (_, at) => [-9, -1, -1, 0.01][at] ?? at / 10);
  const random = new Random(3, 'starts');
  const { outcome, values } = lowestEigenpairs(
    { ...diagonal(entries), excluded: [entries.map((_, at) => Number(at === 0))] },
    Array.from({ length: 6 }, () => entries.map(() => random.normal())),
    { wanted: 4, maxSteps: 200, tolerance: () => 1e-12 },
  );
  expect(outcome).toBe('converged');
  expect(values.slice(0, 4)).toEqual([-1, -1, 0.01, 0.4].map((each) => expect.closeTo(each, 9)));
});

const dense = new Random(4, 'dense');
it.each([
  ['one entry', 1, () => -3],
  ['zeros', 4, () => 0],
  ['a diagonal', 5, (i, j) => (i === j ? (i % 2) - 0.5 : 0)],
  ['ones', 6, () => 1],
  ['a chain', 9, (i, j) => Number(Math.abs(i - j) === 1)],
  ['noise', 42, () => dense.normal()],
  ['graded entries', 18, (i, j) => dense.normal() * 0.3 ** (i + j)],
])('a small matrix of %s has orthonormal eigenvectors, in ascending order', (_, size, entry) => {
  const lower = Array.from({ length: size }, (_, i) => Array.from({ length: i + 1 }, (_, j) => entry(i, j)));
  const matrix = lower.map((_, i) => lower.map((_, j) => lower[Math.max(i, j)][Math.min(i, j)]));
  const { values, vectors } = eigenpairsOf(structuredClone(matrix));
  const errors = vectors.flatMap((vector, i) => [
    ...matrix.map((row, at) => inner(row, vector) - values[i] * vector[at]),
    ...vectors.map((other, j) => inner(vector, other) - Number(i === j)),
  ]);
  expect(values).toHaveLength(size);
  expect(values).toEqual(values.toSorted((a, b) => a - b));
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-13);
});

describe('the hunt for an overlooked mode', () => {
  const unit = (axis) => Float64Array.from({ length: 2000 }, (_, at) => Number(at === axis));
  /** The preconditioner inverts the first 50 modes, and takes the last for a stiff one. */
  const hunt = (last, seed, maxSteps = 200) => {
    const entries = unit(0).map((_, at) => (at < 50 ? 1e-3 * (at + 1) : at < 1999 ? 0.1 + at / 1000 : last));
    const precondition = (vector) => vector.set(vector.map((value, at) => (at < 50 ? value / entries[at] : value)));
    const random = new Random(seed, 'hunt');
    const known = [0, 1].map((axis) => ({ vector: unit(axis), value: entries[axis] }));
    const noise = entries.map(() => random.normal());
    return huntOverlooked({ ...diagonal(entries), precondition }, noise, {
      level: 1.8e-3,
      known,
      risk: 1e-3,
      maxSteps,
    });
  };

  it.each([-1, -1e-6, 0, 1.7e-3])('finds one at %f, below its level', (last) => {
    for (let seed = 0; seed < 10; seed++) expect(hunt(last, seed).outcome).toBe('found');
  });

  it('finds none above its level, and says so only if it had the steps', () => {
    expect(hunt(1.9e-3, 1).outcome).toBe('none');
    expect(hunt(1.9e-3, 1, 5).outcome).toBe('step-limit');
  });
});
